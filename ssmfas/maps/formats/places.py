"""The points in KML and GPX files, and in a WKT multipoint."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from ssmfas.errors import InputError
from ssmfas.maps.formats.containers import Archive, Tag, inside, xml_tags
from ssmfas.maps.formats.ods import ods_sheets
from ssmfas.maps.formats.sheets import MAX_SHEETS, Sheet, attempt
from ssmfas.maps.formats.unread import other_xml
from ssmfas.maps.limits import MAX_CITIES, MIN_CITIES, check_count, check_size
from ssmfas.maps.tables.rows import Columns, Table, item_table

_SIGN_OF_XML = re.compile(
    r"\s*+<(?:\?xml|!DOCTYPE|!--|(?:\w+:)?(?:kml|gpx|html|svg|osm|table|Document|Folder)[\s>])",
    re.IGNORECASE,
)
_ONLY_TAGS = re.compile(r"\s*+<\w[^\n,;\t]*>\s*+<")
_MULTIPOINT = re.compile(r"\s*+(SRID=\d+;)?MULTIPOINT ?Z?M? ?\((.*)\)\s*+", re.I | re.S)
_HEADINGS = ["name", "latitude", "longitude"]
_GPX_POINTS = {"wpt": "waypoints", "rtept": "route", "trkpt": "track"}
_KML_SHAPES = {"Polygon": "area", "LineString": "line", "LinearRing": "line", "Track": "line"}


def read_xml(text: str) -> list[Sheet] | None:
    if not _SIGN_OF_XML.match(text):
        if _ONLY_TAGS.match(text[:1000]) and text.rstrip().endswith(">"):
            raise other_xml("")
        return None
    if re.search(r"<!DOCTYPE html|<html[\s>]", text[:1000], re.IGNORECASE):
        raise other_xml("html")
    kind = "GPX" if "<gpx" in text[:2000] else "KML" if "<kml" in text[:2000] else "XML"
    tags = xml_tags(text.lstrip(), kind)
    root = next(tags)
    if root.name == "gpx":
        return _gpx(tags)
    if root.name in ("kml", "Document", "Folder"):
        return [Sheet("", _kml(tags))]
    if "spreadsheet" in root.attributes.get("mimetype", ""):
        return ods_sheets(tags)
    raise other_xml(root.name)


def read_kmz(data: bytes) -> list[Sheet] | None:
    archive = Archive.of(data)
    if not archive or not (found := [name for name in archive.members if name.endswith(".kml")]):
        return None
    check_count(len(found), MAX_SHEETS, "layers")
    sheets = []
    for name in found:  # The main document may only link to the others.
        table = attempt(partial(_kml, xml_tags(archive.read(name, "KMZ").lstrip(), "KMZ")))
        sheets.append(Sheet(name, table, isinstance(table, Table), "layer"))
    return sheets


def read_multipoint(text: str) -> list[Sheet] | None:
    """One WKT geometry that holds all the cities."""
    if not (match := _MULTIPOINT.fullmatch(text)):
        return None
    check_size(match[2].count(",") + 1)
    points = (f"{match[1] or ''}POINT ({p.strip().strip('()')})" for p in match[2].split(","))
    return [Sheet("", item_table(None, ([point] for point in points)))]


def place_table(
    kind: str, rows: Iterable[list[str]], left_out: Counter[str], more: Iterable[str] = ()
) -> Table:
    """From rows of name, latitude, longitude and `more`. `left_out` counts the other shapes."""
    table = item_table([*_HEADINGS, *more], rows)
    shapes = " and ".join(f"{n} {shape}{'s' * (n > 1)}" for shape, n in left_out.items())
    if len(table.rows) == 1:
        if "name" in left_out:
            raise InputError(f"The {kind} file holds names without coordinates.")
        holds = f"holds {shapes}, but no points" if shapes else "holds no points"
        raise InputError(f"The {kind} file {holds}. Only points can be cities.")
    table = replace(table, notes=(f"{kind} points",), columns=Columns((1, 2), geographic=True))
    if set(left_out) - {"line"}:  # A line is mostly the route between the points.
        shapes = re.sub(r"names?", r"\g<0> without coordinates", shapes)
        return replace(table, warnings=(f"Only points can be cities. Left out: {shapes}.",))
    return replace(table, notes=(*table.notes, f"{shapes} not used")) if shapes else table


def _kml(tags: Iterator[Tag]) -> Table:
    left_out: Counter[str] = Counter()
    rows: list[list[str]] = []
    links = 0
    for tag in tags:
        links += tag.name == "NetworkLink"
        if tag.opens and tag.name == "Placemark":
            name, points, shape = _placemark(tags, tag)
            rows += [[name, *_position(point)] for point in points]
            if not points:
                left_out[shape] += 1
            if len(rows) > MAX_CITIES:
                check_size(len(rows), counted=False)
    if links and not rows:
        raise InputError("The KML file only links to a map elsewhere. Export the map's data.")
    return place_table("KML", rows, left_out)


def _placemark(tags: Iterator[Tag], placemark: Tag) -> tuple[str, list[str], str]:
    """Its name, its points, and what else it is."""
    points: list[str] = []
    name = shape = ""
    for tag in inside(tags, placemark):
        if tag.opens and tag.name == "Point":
            ends = {t.name: t.text for t in inside(tags, tag) if not t.opens}
            points += filter(None, [ends.get("coordinates", "").strip()])
            check_size(len(points), at_least=0, counted=False)
        elif tag.opens:
            shape = shape or _KML_SHAPES.get(tag.name, "")
        elif tag.name == "name" and tag.depth == placemark.depth + 1:
            name = tag.text.strip()
    return name, points, shape or "name"


def _position(coordinates: str) -> list[str]:
    """KML writes longitude, latitude and height. Anything else is passed on, to be refused."""
    parts = [part.strip() for part in coordinates.split(",", 3)]
    return parts[1::-1] if len(parts) in (2, 3) else [f"<{coordinates.strip()}>"] * 2


def _gpx(tags: Iterator[Tag]) -> list[Sheet]:
    found: dict[str, list[list[str]]] = {name: [] for name in _GPX_POINTS}
    for tag in tags:
        if tag.opens and tag.name in found:
            own = (t for t in inside(tags, tag) if t.depth == tag.depth + 1 and not t.opens)
            name = {t.name: t.text for t in own}.get("name", "")
            if len(found["wpt"]) > MAX_CITIES:
                break
            if len(found[tag.name]) <= MAX_CITIES:
                cells = name, tag.attributes.get("lat", ""), tag.attributes.get("lon", "")
                found[tag.name].append([cell.strip() for cell in cells])
    sheets = [
        Sheet(
            title, attempt(partial(_gpx_table, title, rows)), rank + 3 * (len(rows) >= MIN_CITIES)
        )
        for rank, (name, title) in zip((3, 2, 1), _GPX_POINTS.items(), strict=True)
        if (rows := found[name])
    ]
    return sheets or [Sheet("", place_table("GPX", [], Counter()))]


def _gpx_table(title: str, rows: list[list[str]]) -> Table:
    if len(rows) > MAX_CITIES:
        what = "a recorded track with more points" if title == "track" else "more cities"
        raise InputError(f"The GPX file holds {what} than the limit of {MAX_CITIES}.")
    table = place_table("GPX", rows, Counter())
    if title != "track":
        return table
    return replace(table, warnings=("The cities are the points of a recorded track, not places.",))
