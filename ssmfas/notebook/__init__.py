"""Maps, results, runs and verdicts as a notebook's output. It needs no server and no network."""

from ssmfas.experiments.comparing import Comparison
from ssmfas.experiments.verdict import Verdict
from ssmfas.maps import Problem
from ssmfas.notebook.maps import problem_html, result_html
from ssmfas.notebook.player import play
from ssmfas.notebook.verdicts import comparison_html, verdict_html
from ssmfas.runs import Run, Scene
from ssmfas.solver import Result

__all__ = ["play"]


def html_of(value: object) -> str:
    match value:
        case Problem():
            return problem_html(value)
        case Result():
            return result_html(value)
        case Run() | Scene():
            return play(value).html
        case Verdict():
            return verdict_html(value)
        case Comparison():
            return comparison_html(value)
    raise TypeError(f"A notebook cannot show a {type(value).__name__}.")
