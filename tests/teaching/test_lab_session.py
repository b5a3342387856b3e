"""What the lab's page and its server say to each other."""

import gc

import numpy as np
import pytest

from ssmfas.errors import InputError
from ssmfas.maps import parse
from ssmfas.teaching.lab import Culture, LabSettings, grow
from ssmfas.teaching.lab.dish import on_map
from ssmfas.teaching.lab.growth import Growth
from ssmfas.ui.lab.handler import LabHandler
from ssmfas.ui.lab.links import open_link
from ssmfas.ui.lab.session import LONGEST_RECORD, LabSession, LabState
from ssmfas.ui.live import wire
from ssmfas.ui.live.socket import find_session, offer


class Page:
    def __init__(self, culture=None, **greeting):
        self.session = LabSession(LabState(culture or grow(LabSettings("five"))))
        self.handler = LabHandler(self.session)
        offer(self.session, LabHandler)
        self.frame = {}
        self.ask("hello", **greeting)

    def ask(self, name, **details):
        self.reply = wire.decode(self.handler.reply({"do": name, **details}))
        self.frame = {**self.frame, **self.reply["frame"]}
        return self.frame

    def step(self, count):
        for _ in range(count):
            self.ask("advance", count=1)
        return self.frame

    def copy(self):
        frame = self.frame
        kept = {"link": frame["link"], "t": frame["t"], "map": frame["map"]["packed"]}
        return kept | {"conductivity": frame["conductivity"].tolist()}


def test_a_change_during_a_step_does_not_cost_the_step(monkeypatch):
    page, changes, stepped = Page(), ["γ"], Culture.stepped

    def overtaken(culture):
        if changes:
            page.session.alter(lambda same: same, changes.pop())
        return stepped(culture)

    page.step(2)
    monkeypatch.setattr(Culture, "stepped", overtaken)
    assert page.step(1)["t"] == 3 and page.session.state.marks == ((2, "γ"),)


def test_frames_show_the_model_and_send_the_dish_once():
    page, culture = Page(), grow(LabSettings("five"))
    frame, culture = page.step(2), culture.stepped().stepped()
    assert "map" not in page.reply["frame"]
    np.testing.assert_allclose(frame["conductivity"], culture.conductivity, rtol=1e-6)
    np.testing.assert_allclose(frame["flux"], culture.flow.flux, rtol=1e-6)
    pressure = frame["pressure"] * frame["highestPressure"]
    np.testing.assert_allclose(pressure, culture.flow.pressure, rtol=1e-6)


def test_food_is_moved_swapped_added_and_taken():
    page = Page()
    assert page.ask("place", what="entrance", node=1)["food"] == [1, 4]
    assert page.ask("place", what="exit", node=1)["food"] == [4, 1]
    assert page.ask("place", what="food", node=2)["food"] == [4, 1, 2]
    assert page.ask("place", what="food", node=4)["food"] == [1, 2]
    assert page.ask("place", what="food", node=1)["food"] == [1, 2]
    assert "at least two" in page.reply["error"]


def test_undo_and_stepping_back_restore_what_was_shown():
    page = Page()
    third, fifth = page.step(3), page.step(2)
    page.ask("cut", tube=1)
    assert page.step(4)["marks"] == [[5, "cut"]]
    np.testing.assert_equal(page.ask("undo"), fifth)
    page = Page()
    page.step(5)
    page.ask("cut", tube=1)
    np.testing.assert_equal(page.ask("seek", t=3), third | {"canUndo": True})


def test_undo_brings_back_the_last_network_and_tells_the_sidebar():
    page = Page()
    before = page.step(3)
    page.session.open(LabState(grow(LabSettings())))
    assert page.ask("cut", tube=0)["open"].all(), "that cut was aimed at the old network"
    np.testing.assert_equal(page.ask("undo"), before)
    assert page.reply["syncControls"]


@pytest.mark.parametrize(
    "request_",
    [
        {"do": "dance"},
        {"do": "cut"},
        {"do": "cut", "tube": 7},
        {"do": "place", "what": "food", "node": -1},
    ],
)
def test_a_bad_request_changes_nothing(request_):
    page = Page()
    before = page.step(1)
    after = page.ask(request_["do"], **{k: v for k, v in request_.items() if k != "do"})
    assert page.reply["error"]
    np.testing.assert_equal(after, before)


def test_a_link_restores_the_set_up():
    page = Page(grow(LabSettings(size=6, seed=7, growth=Growth("power", 2.5, 0.5, 3))))
    page.ask("place", what="food", node=9)
    page.ask("cut", tube=None)
    np.testing.assert_equal(
        Page(open_link(page.frame["link"])).frame, page.ask("reset") | {"canUndo": 0}
    )


def test_the_first_link_format_stays_readable():
    link = "v=1&network=five&response=power&exponent=2&gamma=0.5&inflow=2&food=1,3&cuts=1-3"
    culture = open_link(link)
    assert (culture.food, culture.growth) == ((1, 3), Growth("power", 2, 0.5, 2))
    assert culture.dish.tubes[~culture.is_open].tolist() == [[1, 3]]


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("v=2", "newer"),
        ("size=1000", "size must be"),
        ("network=atlantis", "atlantis"),
        ("network=own", "own map"),
        ("food=1,x", "whole number"),
        ("food=1,999", "no such place"),
        ("cuts=0-50", "no tube"),
    ],
)
def test_a_bad_link_names_its_cause(link, cause):
    with pytest.raises(InputError, match=cause):
        open_link(link)


def test_a_new_server_takes_up_the_browsers_copy_with_its_own_map():
    dish = on_map(parse(b"name,x,y\nAsh,0,0\nElm,4,1\nOak,9,0\nYew,5,6"))
    page = Page(Culture.fresh(dish, Growth(), dish.ends))
    page.ask("cut", tube=None)
    page.step(4)
    saved, expected = page.copy(), page.step(3)
    resumed = Page(saved=saved).step(3)
    assert (resumed["t"], resumed["map"]["labels"]) == (7, ["Ash", "Elm", "Oak", "Yew"])
    np.testing.assert_allclose(resumed["conductivity"], expected["conductivity"], rtol=1e-5)
    assert page.ask("hello", saved=saved)["t"] == 7, "a server that knows the lab keeps its own"
    assert "damaged" in Page(saved={"link": ""}).reply["error"]


def test_a_large_map_takes_less_food():
    page = Page(grow(LabSettings("random-3000-1")))
    assert "distances" not in vars(page.session.culture.dish.problem), "72 MB are not kept"
    assert len(page.ask("plan", plan="all")["food"]) == 53
    page.ask("place", what="food", node=min(set(range(60)) - set(page.frame["food"])))
    assert "at most 53 food sources" in page.reply["error"]


def test_a_long_run_keeps_a_short_record():
    session = LabSession(LabState(grow(LabSettings("five"))))
    for _ in range(2 * LONGEST_RECORD + 50):
        session.advance(1, deadline=0)
    assert len(session.state.record) <= LONGEST_RECORD
    assert session.state.record[0][0] == 0 and session.state.record[-1][0] > 2 * LONGEST_RECORD


def test_a_lab_ends_with_its_visitor():
    page = Page()
    token = page.session.token
    assert find_session(token) is page.session
    del page
    gc.collect()
    assert find_session(token) is None
