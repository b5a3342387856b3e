"""A lab in an address: its network, growth, food and cuts. A link opens at t = 0."""

from dataclasses import asdict, replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

import numpy as np

from ssmfas.errors import InputError
from ssmfas.runs import Run, Scene
from ssmfas.runs.document import check_version
from ssmfas.runs.links import pack, unpack
from ssmfas.solver.declaration import shown
from ssmfas.teaching.lab import Culture, LabSettings, grow
from ssmfas.teaching.lab.dish import Dish, on_map
from ssmfas.teaching.lab.growth import CONTROLS, FLOOR
from ssmfas.teaching.lab.settings import FOOD_PLANS, place_food

VERSION = 1
OWN_MAP = "own"
_SETTINGS = ("network", "size", "seed", *CONTROLS)


def link_to(culture: Culture) -> str:
    """The query string. Places count from 0."""
    dish = culture.dish
    values: dict[str, object] = {"v": VERSION, "network": dish.kind}
    if dish.problem:
        values["network"] = dish.problem.source or OWN_MAP
    elif dish.kind == "maze":
        values |= {"size": dish.columns, "seed": dish.seed}
    values |= asdict(culture.growth)
    values["food"] = "all" if len(culture.food) == dish.size else ",".join(map(str, culture.food))
    if not culture.is_open.all():
        values["cuts"] = ",".join(f"{i}-{j}" for i, j in dish.tubes[~culture.is_open])
    return urlencode(values, safe=",")


def packed_map(dish: Dish) -> str | None:
    """A visitor's own map, which no link names. Their browser keeps it beside the link."""
    return pack(Scene(Run(dish.problem))) if dish.problem and not dish.problem.source else None


def open_link(link: str, own_map: str | None = None) -> Culture:
    values = dict(parse_qsl(link))
    try:
        check_version("format", _whole(values.get("v", str(VERSION)), "v"), VERSION)
        settings = LabSettings.from_dict({key: values[key] for key in _SETTINGS if key in values})
        if settings.network != OWN_MAP:
            dish = grow(settings).dish
        elif own_map:
            dish = on_map(unpack(own_map, 0).run.problem)
        else:
            raise InputError("it was made on someone's own map, which a link does not hold.")
        culture = Culture.fresh(dish, settings.growth, _food(dish, values.get("food", "ends")))
        cuts = filter(None, values.get("cuts", "").split(","))
        return culture.with_cut(*(_tube(dish, name) for name in cuts))
    except InputError as error:
        raise InputError(f"This link cannot be opened: {error}") from None


def resume(saved: Any) -> Culture:
    """The slime as a browser last saw it, before a reload or a restart of the server."""
    try:
        culture = open_link(str(saved["link"]), saved.get("map") and str(saved["map"]))
        conductivity, t = np.array(saved["conductivity"], float), _whole(str(saved["t"]), "t")
    except InputError:
        raise
    except (TypeError, KeyError, ValueError, OverflowError):
        raise InputError("The lab that this tab kept is damaged.") from None
    if conductivity.shape != culture.conductivity.shape or not (conductivity < 1e20).all():
        return culture
    return replace(culture, conductivity=culture.is_open * np.maximum(conductivity, FLOOR), t=t)


def _food(dish: Dish, text: str) -> tuple[int, ...]:
    if text in FOOD_PLANS:
        return place_food(dish, text)
    return tuple(_whole(part, "food") for part in text.split(","))


def _tube(dish: Dish, name: str) -> int:
    first, _, second = name.partition("-")
    tube = dish.graph.get_edge_data(_whole(first, "cuts"), _whole(second, "cuts"))
    if tube is None:
        raise InputError(f"this network has no tube {shown(name)}.")
    return int(tube["tube"])


def _whole(text: str, name: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        raise InputError(f"{name} has {shown(text)} where a whole number belongs.")
    return int(text)
