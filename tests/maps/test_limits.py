import gzip
import struct
import tracemalloc

import pytest

from ssmfas.errors import InputError
from ssmfas.maps import Problem, parse, read, read_named
from tests.maps.writers import ods, record, rewritten, xls, xlsx, zipped

TOWNS = [["x", "y"], [1, 2], [3, 4], [5, 1]]
ENTITIES = b'<!DOCTYPE a [<!ENTITY a "aaaaaaaa"><!ENTITY b "&a;&a;&a;&a;">]>'
FAR_ROW = b'</row><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
REPEATED = (
    '<t:table-row t:number-rows-repeated="999999">'
    '<t:table-cell t:number-columns-repeated="{}" o:string-value="{}"/></t:table-row>'
)


def small_sectors_in_a_circle():
    """The workbook becomes a small stream, and the root entry's zeros chain it to itself."""
    data = bytearray(xls(TOWNS))
    struct.pack_into("<i", data, 60, 0)
    struct.pack_into("<iI", data, 512 + 128 + 116, 0, 100)
    return bytes(data)


def table(cities):
    return "".join(f"{n},{n * n % 997}\n" for n in range(cities)).encode()


def test_the_largest_map_is_taken():
    assert parse(table(3000)).size == 3000


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: table(3001), "more cities than the limit of 3000"),
        (lambda: b"1,2\n" * 1_000_000, "more cities than the limit of 3000"),
        (lambda: b"NODE_COORD_SECTION\n" + b"1 2 3\n" * 700_000, "more cities than the limit"),
        (lambda: b"DIMENSION: 90000\nEDGE_WEIGHT_SECTION\n1 2 3", "more cities than the limit"),
        (lambda: b"1," * 2_000_000, "too long"),
        (lambda: b" " * (20 * 2**20 + 1), "limit of 20 MB"),
        (lambda: gzip.compress(bytes(2**20)) * 2000, "limit of 20 MB"),
        (lambda: rewritten(xlsx(A=TOWNS), b"<worksheet", ENTITIES + b"<worksheet"), "entities"),
        (lambda: rewritten(xlsx(A=TOWNS), b"<styleSheet", ENTITIES + b"<styleSheet"), "entities"),
        (lambda: rewritten(xlsx(A=TOWNS), b"</row></sheetData>", FAR_ROW), "far-off cell"),
        (lambda: rewritten(ods(TOWNS), b"<o:document", ENTITIES + b"<o:document"), "entities"),
        (lambda: ods(TOWNS, REPEATED.format(10**9, "a")), "far-off cell"),
        (lambda: ods(TOWNS, REPEATED.format(100, "a" * 30_000)), "too many cells"),
        (lambda: xls(TOWNS, sheets=100, more=record(0x999, bytes(60_000)) * 9), "too many cells"),
        (small_sectors_in_a_circle, "damaged"),
        (lambda: zipped({"doc.kml": bytes(21 * 2**20)}), "limit of 20 MB"),
        (lambda: ENTITIES + b"<gpx>&b;</gpx>", "entities"),
        (lambda: (ENTITIES + b"<kml>&b;</kml>").decode().encode("utf-16"), "entities"),
        (lambda: b"<kml>" + b"<Folder>" * 100_000, "nested deeper"),
        (lambda: b"<kml>" + b"<a/>" * 600_000, "XML elements"),
        (lambda: b"<gpx>" + b'<wpt lat="1" lon="2"/>' * 10_000, "more cities"),
        (lambda: b"[" * 100_000, "nested deeper"),
        (lambda: b"[" + b"[]," * 1_000_000, "brackets"),
        (lambda: b"towns = " + b"[(" * 100_000, "nested deeper"),
        (lambda: b"MULTIPOINT (" + b"1 2," * 1_000_000 + b")", "more cities"),
        (lambda: b"[" + b"[1, 2]," * 10_000 + b"[1, 2]]", "more cities"),
    ],
)
def test_too_much_is_refused_in_little_memory(data, cause):
    data = data()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            parse(data)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 3000 * 3000 * 8  # Less than the distances of the largest map.


def test_a_hosts_lower_limit_holds_at_every_door(monkeypatch):
    saved, full = read("random-51").to_dict(), read("random-50")
    monkeypatch.setenv("SSMFAS_MAX_CITIES", "50")
    assert parse(table(50)).size == 50
    for door in (
        lambda: parse(table(51)),
        lambda: read("random-51"),
        lambda: read_named("europe"),
        lambda: read_named("berlin52"),
        lambda: Problem.from_dict(saved),
        lambda: full.with_city((1, 1)),
    ):
        with pytest.raises(InputError, match="limit of 50"):
            door()


def test_a_host_cannot_raise_the_limit(monkeypatch):
    monkeypatch.setenv("SSMFAS_MAX_CITIES", "9000")
    with pytest.raises(InputError, match="limit of 3000"):
        read("random-3001")


def test_a_bad_limit_is_named(monkeypatch):
    monkeypatch.setenv("SSMFAS_MAX_CITIES", "many")
    with pytest.raises(InputError, match="SSMFAS_MAX_CITIES"):
        read("random-10")


def test_a_name_is_never_a_path(tmp_path, monkeypatch):
    (tmp_path / "europe").write_bytes(table(5))
    monkeypatch.chdir(tmp_path)
    assert (read("europe").size, read_named("europe").size) == (5, 80)
    for path in (str(tmp_path / "europe"), "./europe", "../cities/europe"):
        with pytest.raises(InputError, match="no built-in or TSPLIB map"):
            read_named(path)
