import gzip
import tracemalloc

import pytest

from ssmfas.errors import InputError
from ssmfas.maps import Problem, parse, read, read_named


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
