"""Writes a map in each format that is read, without any of the readers' code."""

import io
import json
import struct
import zipfile
from collections.abc import Callable
from xml.sax.saxutils import escape

import numpy as np
from openpyxl import Workbook


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def rewritten(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    assert any(old in part for part in parts.values())
    return zipped({name: part.replace(old, new) for name, part in parts.items()})


def xlsx(**sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def strict_xlsx(rows):
    data, old = xlsx(Towns=rows), b"http://schemas.openxmlformats.org/"
    for name in (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships"):
        data = rewritten(
            data, old + name, b"http://purl.oclc.org/ooxml/" + name.replace(b"2006/", b"")
        )
    return data


def ods(rows, more=""):
    def cell(value):
        if isinstance(value, str):
            return f'<t:table-cell o:value-type="string"><x:p>{escape(value)}</x:p></t:table-cell>'
        return f'<t:table-cell o:value-type="float" o:value="{value}"><x:p>0</x:p></t:table-cell>'

    body = "".join(f"<t:table-row>{''.join(map(cell, row))}</t:table-row>" for row in rows)
    content = f'<o:document><t:table t:name="Towns">{body}{more}</t:table></o:document>'
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content})


def record(kind, data=b""):
    return struct.pack("<HH", kind, len(data)) + data


def xls(rows, *, sheets=1, book=b"", more=b""):
    """BIFF8. All the sheets share one run of cells; `book` and `more` are further records."""

    def cell(row, column, value):
        place = struct.pack("<3H", row, column, 0)
        if not isinstance(value, str):
            return record(0x203, place + struct.pack("<d", value))
        text = value.encode("utf-16-le")
        return record(0x204, place + struct.pack("<HB", len(text) // 2, 1) + text)

    def part(kind, records):
        return record(0x809, struct.pack("<HH12x", 0x600, kind)) + records + record(0x0A)

    def head(start):
        titles = (
            record(0x85, struct.pack("<I2xBx3s", start, 3, b"%03d" % n)) for n in range(sheets)
        )
        return part(5, record(0xE0, bytes(20)) + b"".join(titles) + book)

    cells = (cell(i, j, value) for i, row in enumerate(rows) for j, value in enumerate(row))
    return compound(head(len(head(0))) + part(0x10, b"".join(cells) + more))


def compound(stream, name="Workbook"):
    """The sectors hold the directory, the stream, and the table that chains them."""
    end, count = -2, max(len(stream) // 512 + 1, 8)
    tables = count // 127 + 1
    title = f"{name}\0".encode("utf-16-le")
    root = struct.pack("<66xB9xi36xi8x", 5, 1, end)
    entry = struct.pack("<64sHB49xiI4x", title, len(title), 2, 1, count * 512)
    chain = [end, *range(2, count + 1), end]
    listed = [*range(count + 1, count + 1 + tables), *[-1] * (109 - tables)]
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<22x2H10x8i109i", 9, 6, tables, 0, 0, 4096, end, 0, end, 0, *listed
    )
    table = struct.pack(f"<{len(chain)}i", *chain).ljust(512 * tables, b"\xff")
    return header + (root + entry).ljust(512, b"\0") + stream.ljust(count * 512, b"\0") + table


def csv(rows):
    return "\n".join(",".join(f'"{cell}"' for cell in row) for row in rows)


def kml(places):
    marks = (
        f"<Placemark><name>{escape(name)}</name><Point><coordinates>{lon},{lat},0</coordinates>"
        "</Point></Placemark>"
        for name, lat, lon in places
    )
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{"".join(marks)}</Folder></kml>'


def gpx(places, tag="wpt"):
    points = (f'<{tag} lon="{b}" lat="{a}"><name>{escape(n)}</name></{tag}>' for n, a, b in places)
    return f'<?xml version="1.0"?><gpx version="1.1">{"".join(points)}</gpx>'


def features(places):
    return [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [lon, lat]},
            "properties": {"name": name},
        }
        for name, lat, lon in places
    ]


def lines(items):
    return "\n".join(map(json.dumps, items))


def matlab(rows, between=";"):
    return "A = [" + between.join(" ".join(map(str, row)) for row in rows) + "];"


def numpy(rows, **options):
    return np.array2string(np.array(rows), floatmode="unique", max_line_width=40, **options)


HEADER = ["name", "lat", "lon"]


def records(places):
    return [dict(zip(HEADER, place, strict=True)) for place in places]


def columns(places):
    return dict(zip(HEADER, map(list, zip(*places, strict=True)), strict=True))


def pairs(names, matrix):
    return [[a, b, matrix[i][j]] for i, a in enumerate(names) for j, b in enumerate(names) if i < j]


def labelled(names, matrix):
    return [["", *names], *([name, *row] for name, row in zip(names, matrix, strict=True))]


def nested(names, matrix):
    return {a: dict(zip(names, row, strict=True)) for a, row in zip(names, matrix, strict=True)}


# From rows of name, latitude and longitude.
PLACES = {
    "json": lambda places: json.dumps({"count": len(places), "stops": records(places)}),
    "json lines": lambda places: lines(records(places)),
    "json columns": lambda places: json.dumps(columns(places)),
    "python dicts": lambda places: f"stops = {records(places)}",
    "python lists": lambda places: "\n".join(f"{k} = {v}" for k, v in columns(places).items()),
    "geojson": lambda ps: json.dumps({"type": "FeatureCollection", "features": features(ps)}),
    "geojson lines": lambda places: lines(features(places)),
    "kml": kml,
    "kmz": lambda places: zipped({"doc.kml": "<kml><NetworkLink/></kml>", "a/b.kml": kml(places)}),
    "gpx": gpx,
    "gpx route": lambda places: gpx(places, "rtept"),
    "one cell": lambda ps: csv([["name", "lat, lon"], *([n, f"{a}, {b}"] for n, a, b in ps)]),
    "wkt": lambda ps: csv([["WKT", "name"], *([f"SRID=4326;POINT({b} {a})", n] for n, a, b in ps)]),
    "ods": lambda places: ods([HEADER, *places]),
    "xls": lambda places: xls([HEADER, *places]),
    "strict xlsx": lambda places: strict_xlsx([HEADER, *places]),
}
# From rows of x and y.
POINTS: dict[str, Callable] = {
    "json": json.dumps,
    "python": lambda points: f"towns = {list(map(tuple, points))}".replace("), ", "),\n  "),
    "python dict": lambda points: str(dict(enumerate(map(tuple, points)))),
    "numpy print": numpy,
    "numpy repr": lambda points: f"array({numpy(points, separator=', ')}, dtype=float64)",
    "matlab": matlab,
    "matlab lines": lambda points: matlab(points, "\n"),
    "matlab transposed": lambda points: matlab(zip(*points, strict=True)).replace("]", "]'"),
}
# From names and a matrix. Those that start with "bare" leave the names out.
DISTANCES = {
    "bare json": lambda _, matrix: json.dumps({"code": "Ok", "distances": matrix}),
    "bare python": lambda _, matrix: f'data["distance_matrix"] = {matrix}',
    "bare numpy": lambda _, matrix: numpy(matrix),
    "bare matlab": lambda _, matrix: matlab(matrix),
    "bare size line": lambda _, matrix: f"{len(matrix)}\n" + matlab(matrix, "\n")[5:-2],
    "json": lambda names, matrix: json.dumps({"names": names, "distances": matrix}),
    "python dicts": lambda *given: str(nested(*given)),
    "pairs": lambda *given: csv([["from", "to", "km"], *pairs(*given)]),
    "python pairs": lambda *given: f"edges = {pairs(*given)}",
    "ods": lambda *given: ods(labelled(*given)),
    "xls": lambda *given: xls(labelled(*given)),
}


def as_bytes(written):
    return written.encode() if isinstance(written, str) else written
