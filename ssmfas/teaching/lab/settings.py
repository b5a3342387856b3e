"""A lab as plain data, so that a lesson's file can name one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ssmfas.errors import InputError
from ssmfas.maps import read_named
from ssmfas.solver import Parameter
from ssmfas.solver.declaration import shown
from ssmfas.teaching.lab.culture import Culture
from ssmfas.teaching.lab.dish import Dish, five_nodes, on_map
from ssmfas.teaching.lab.growth import CONTROLS, Growth
from ssmfas.teaching.lab.maze import maze

SIZE = Parameter("size", "", "Columns", "int", "slime", 12, "The maze's width in cells.", 4, 30, 1)
SEED = Parameter("seed", "", "Seed", "int", "slime", 1, "Which maze of that size.", 0, 10**9, 1)
SEVERAL = 10
FOOD_PLANS = ("ends", "several", "all")


@dataclass(frozen=True)
class LabSettings:
    network: str = "maze"
    """Also "five", or the key of a built-in or TSPLIB map."""
    size: int = SIZE.default
    seed: int = SEED.default
    food: str | tuple[str, ...] = "ends"
    """One of FOOD_PLANS, or the places' labels."""
    growth: Growth = field(default_factory=Growth)

    def __post_init__(self) -> None:
        for parameter in (SIZE, SEED):
            value = parameter.checked(getattr(self, parameter.name))
            object.__setattr__(self, parameter.name, value)
        if not isinstance(self.network, str):
            raise InputError(f"network must be maze, five or a map, not {shown(self.network)}.")
        if isinstance(self.food, list | tuple):
            object.__setattr__(self, "food", tuple(map(str, self.food)))
        elif self.food not in FOOD_PLANS:
            plans = ", ".join(FOOD_PLANS)
            raise InputError(f"food must be {plans} or a list of places, not {shown(self.food)}.")

    @staticmethod
    def from_dict(values: Mapping[str, Any]) -> "LabSettings":
        """Takes the fields of Growth beside this class's own."""
        own = [each.name for each in fields(LabSettings) if each.name != "growth"]
        for name in values:
            if name not in own and name not in CONTROLS:
                known = ", ".join([*own, *CONTROLS])
                raise InputError(f"The lab has no setting {shown(name)}. It has {known}.")
        growth = Growth(**{name: values[name] for name in CONTROLS if name in values})
        return LabSettings(**{name: values[name] for name in own if name in values}, growth=growth)


def grow(settings: LabSettings) -> Culture:
    """The slime at t = 0."""
    if settings.network == "maze":
        dish = maze(settings.size, settings.seed)
    else:
        dish = five_nodes() if settings.network == "five" else on_map(read_named(settings.network))
    return Culture.fresh(dish, settings.growth, place_food(dish, settings.food))


def place_food(dish: Dish, plan: str | tuple[str, ...]) -> tuple[int, ...]:
    if isinstance(plan, tuple):
        return tuple(map(dish.node_named, plan))
    return dish.spread({"ends": 2, "several": SEVERAL, "all": dish.most_food}[plan])
