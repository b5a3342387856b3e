"""What a column's heading says about it."""

import re
import unicodedata


def words(heading: str) -> list[str]:
    """In lower case and without accents: "cityLatitude (°N)" has city, latitude and n."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z]$)", " ", heading[:200])
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W\d_]+", "".join(c for c in letters if not unicodedata.combining(c)))


# Most telling first: "x (longitude)" is a longitude, and "city id" is an id.
_ROLES = {
    role: words(spellings)
    for role, spellings in {
        "lat": "lat lats latitudes latitude latitud latitudine breite breitengrad breedtegraad "
        "szerokość enlem широта 纬度 緯度 위도",
        "lon": "lon lng long longitude longitud longitudine länge längengrad laenge laengengrad "
        "lons lngs longs longitudes lengtegraad długość boylam долгота 经度 経度 경도",
        "x": "x xs xcoord xcoordinate xpos posx coordx easting rechtswert",
        "y": "y ys ycoord ycoordinate ypos posy coordy northing hochwert",
        "id": "id no nr num number index idx node unnamed",
        "names": "name names city cities town place label location stadt ort ville nom ciudad "
        "nombre città nome cidade naam stad miasto город название 城市 都市 도시",
    }.items()
}
# The two ends of a link, and its length. "Distance" is surer than "cost", and that than "time".
_ENDS = (
    set(words("from source origin orig src start input von de desde origen origine da")),
    set(words("to target destination dest dst end nach vers hasta destino destinazione")),
)
_LENGTHS = (
    {
        *words("distance distances dist dists length m km mi metres meters kilometres kilometers"),
        *words("miles entfernung distanz distancia distanza afstand расстояние 距离 距離"),
    },
    set(words("cost costs weight weights matrix")),
    set(words("duration durations time times seconds minutes hours")),
)
_TOTALS = set(words("total totals sum summe gesamt mean average totale totaal итого"))
_UNITS = set(words("m km mi cm mm ft px deg degree degrees decimal dd grad n e unit units"))
_UNITS |= set(words("metres meters kilometres kilometers miles north east"))


def role(heading: str) -> str:
    """One of lat, lon, x, y, id and names, or nothing."""
    found = set(words(heading))
    if heading == "#":
        return "id"
    return next((name for name, spellings in _ROLES.items() if found & {*spellings}), "")


def is_plainly(heading: str, name: str) -> bool:
    """The heading is that role and no more: "Long" is, and "Long name" is not."""
    return set(words(heading)) - _UNITS <= {*_ROLES[name]}


def names_coordinates(cells: list[str]) -> bool:
    roles = {role(heading) for heading in cells[:200]}
    return roles >= {"x", "y"} or roles >= {"lat", "lon"}


def end_of_link(heading: str) -> int | None:
    """0 for a heading such as "from", and 1 for one such as "to"."""
    found = set(words(heading))
    ends = [end for end, spellings in enumerate(_ENDS) if found & spellings]
    is_measure = role(heading) in ("lat", "lon", "x", "y") or length_rank(heading)
    return ends[0] if len(ends) == 1 and not is_measure else None


def length_rank(heading: str) -> int:
    """How surely the heading names distances: from 3 for "km" down to 0."""
    found = set(words(heading))
    ranks = [3 - index for index, spellings in enumerate(_LENGTHS) if found & spellings]
    return 1 if 1 in ranks else max(ranks, default=0)


def is_total(cell: str) -> bool:
    return bool(found := set(words(cell)) - {"grand"}) and found <= _TOTALS


def is_unit(cell: str) -> bool:
    """As in a row of units under a header: "km", "[°]" or "-"."""
    return bool(cell) and not re.search(r"\d", cell) and set(words(cell)) <= _UNITS
