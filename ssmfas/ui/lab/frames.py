"""What the lab's page is told: the dish once, and then the slime at each step."""

from dataclasses import asdict
from typing import Any

import numpy as np

from ssmfas.teaching.lab.comparison import Measures
from ssmfas.teaching.lab.dish import Dish
from ssmfas.ui.lab.links import link_to, packed_map
from ssmfas.ui.lab.session import LabSession
from ssmfas.ui.live.map_picture import map_picture
from ssmfas.ui.live.wire import finite


def dish_picture(dish: Dish) -> dict[str, Any]:
    """A map as the stage draws it, with tubes and walls."""
    span = max(dish.extent) or 1.0
    if dish.problem:
        picture = map_picture(dish.problem)
    else:
        picture = {
            "labels": dish.labels,
            "xy": (dish.layout / span).astype(np.float32),
            "extent": [side / span for side in dish.extent],
            "land": [],
        }
    return {
        **picture,
        "kind": dish.kind,
        "packed": packed_map(dish),
        "mostFood": dish.most_food,
        "cell": 1 / span,
        "tubes": dish.tubes.astype(np.uint16),
        "lengths": dish.lengths.tolist(),
        "walls": (dish.walls / span).astype(np.float32),
    }


def slime_picture(session: LabSession) -> dict[str, Any]:
    culture, comparison = session.culture, session.comparison()
    flow = culture.flow
    highest = float(flow.pressure.max())
    now = culture.t, comparison.slime.cost, comparison.reference.cost
    return {
        "t": culture.t,
        "link": link_to(culture),
        "canUndo": session.can_undo,
        "settled": culture.is_settled,
        "food": culture.food,
        "open": culture.is_open.astype(np.uint8),
        "living": culture.living.astype(np.uint8),
        "conductivity": culture.conductivity.astype(np.float32),
        "flux": flow.flux.astype(np.float32),
        "forward": (flow.current >= 0).astype(np.uint8),
        "pressure": (flow.pressure / (highest or 1)).astype(np.float32),
        "highestPressure": highest,
        "arriving": culture.arriving.astype(np.float32),
        "leaving": culture.leaving.astype(np.float32),
        "referenceTubes": comparison.reference_tubes.astype(np.uint8),
        "slime": _numbers(comparison.slime),
        "reference": _numbers(comparison.reference),
        "matches": comparison.matches,
        "verdict": comparison.verdict,
        "record": [*session.record, now],
        "marks": session.marks,
    }


def _numbers(measures: Measures) -> dict[str, float | None]:
    return {name: finite(value) for name, value in asdict(measures).items()}
