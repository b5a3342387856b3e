"""A map, or a result's tour on its map, as a still picture."""

from collections.abc import Sequence
from html import escape

import numpy as np

from ssmfas.bounds import Bound
from ssmfas.experiments.tables import counted, number
from ssmfas.maps import Problem
from ssmfas.notebook.markup import heading, note, output, warning
from ssmfas.plots.theme import LIGHT
from ssmfas.solver import Result

_WIDTH, _HEIGHT = 640, 380  # the most pixels that a picture takes


def problem_html(problem: Problem) -> str:
    optimum = problem.optimum
    return output(
        heading(problem.name, f": {problem.summary}"),
        *map(warning, problem.warnings),
        map_svg(problem) if problem.size else "",
        note("" if optimum is None else f"The optimum is {_length(optimum, problem)}."),
        note(problem.credit),
    )


def result_html(result: Result) -> str:
    problem: Problem | None = getattr(result, "_problem", None)
    effort = f"Found in {counted(result.iterations, 'iteration')} and {result.seconds:.2f} s."
    if problem is None or sorted(result.tour) != list(range(problem.size)):
        return output(heading(f"A tour of length {number(result.length)}"), note(effort))
    gap = f": {Bound(problem.optimum, True).describe(result.length)}" if problem.optimum else ""
    return output(
        heading(f"A tour of {_length(result.length, problem)}", f" on {problem.name}{gap}"),
        map_svg(problem, result.tour),
        note(effort),
        note(problem.credit),
    )


def map_svg(problem: Problem, tour: Sequence[int] = ()) -> str:
    """A city gives its name when it is pointed at."""
    left, bottom, right, top = problem.frame
    scale = min(_WIDTH / (right - left), _HEIGHT / (top - bottom))
    width, height = (right - left) * scale, (top - bottom) * scale

    def pixels(points: np.ndarray) -> list[list[float]]:
        return ((points - (left, top)) * (scale, -scale)).round(1).tolist()

    def ring(points: np.ndarray) -> str:
        return "M" + " ".join(f"{x:g},{y:g}" for x, y in pixels(points)) + "Z"

    radius = round(float(np.clip(30 / problem.size**0.5, 1, 3.5)), 1)
    shapes = ['<rect width="100%" height="100%" opacity=".03"/>']
    if land := "".join(ring(_thinned(coast, 2 / scale)) for coast in problem.outline):
        shapes.append(f'<path d="{land}" opacity=".09"/>')
    if len(tour):
        colour = f"color-mix(in srgb, {LIGHT.accent} 80%, currentColor)"
        shapes.append(
            f'<path class="tour" d="{ring(problem.layout[list(tour)])}" fill="none" '
            f'style="stroke:{colour}" stroke-width="{min(radius, 2.2)}" stroke-linejoin="round"/>'
        )
    shapes += [
        f'<circle cx="{x:g}" cy="{y:g}" r="{radius}"><title>{escape(label)}</title></circle>'
        for (x, y), label in zip(pixels(problem.layout), problem.labels, strict=True)
    ]
    return (
        f'<svg role="img" aria-label="Map of {escape(problem.name)}" fill="currentColor" '
        f'viewBox="0 0 {width:.1f} {height:.1f}" width="{width:.0f}" '
        f'style="display:block;max-width:100%;border-radius:8px">{"".join(shapes)}</svg>'
    )


def _thinned(ring: np.ndarray, cell: float) -> np.ndarray:
    """Without the points that fall in the same square as the one before."""
    has_moved = np.diff(ring // cell, axis=0).any(axis=1)
    return ring[np.concatenate([[True], has_moved])]


def _length(length: float, problem: Problem) -> str:
    return f"{number(length)} {problem.unit}".strip()
