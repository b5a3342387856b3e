"""Measures the results that ship with the package, and rewrites docs/reproduction.md's figures.

Run it whenever SOLVER_VERSION or a study changes. It resumes where it stopped.
"""

import re
from pathlib import Path

import click

from ssmfas.experiments import stored
from ssmfas.experiments.design import Experiment
from ssmfas.experiments.findings import findings
from ssmfas.experiments.job import Job
from ssmfas.experiments.limits import Limits
from ssmfas.experiments.pool import Pool
from ssmfas.experiments.results import Results
from ssmfas.experiments.store import Store
from ssmfas.experiments.studies import study
from ssmfas.plots.finding_figure import finding_figure
from ssmfas.plots.layout import CONFIG
from ssmfas.plots.theme import LIGHT
from ssmfas.solver import SOLVER_VERSION

DOCUMENT = Path(__file__).parent.parent / "docs" / "reproduction.md"
PICTURE = DOCUMENT.with_suffix(".png")
SEEDS = {"harder": 10}  # where fewer are stored than the study has


def shipped_studies() -> list[Experiment]:
    return [
        study(part.kind, seeds=SEEDS.get(part.kind), reading=part.reading)
        for part in study("reproduction").parts
    ]


def with_current_tables(document: str) -> str:
    """Refills each `<!-- study number -->` ... `<!-- end -->` with the table of that finding."""

    def refill(match: re.Match[str]) -> str:
        table = findings(Results(study(match[1]), stored.stored().outcomes))[int(match[2])].table
        assert table
        return f"<!-- {match[1]} {match[2]} -->\n{table.as_markdown()}\n<!-- end -->"

    return re.sub(r"<!-- (\w+) (\d) -->.*?<!-- end -->", refill, document, flags=re.DOTALL)


def draw_picture() -> None:
    from benchmarks.app.driving import browser_page

    results = Results(study("reproduction"), stored.stored().outcomes)
    figure = finding_figure(findings(results)[0], results, LIGHT)
    assert figure
    with browser_page() as page:
        page.set_content(figure.update_layout(width=820).to_html(config=CONFIG))
        page.locator(".main-svg").first.screenshot(path=PICTURE)


@click.command(help=__doc__)
@click.option("--all", "everything", is_flag=True, help="Also rerun what is stored already.")
def main(everything: bool) -> None:
    limits, store, before = Limits.from_environment(), Store(), stored.stored()
    pool = Pool(limits.workers, limits.nice)
    current = before.solver_version == SOLVER_VERSION and not everything
    outcomes, studies = dict(before.outcomes) if current else {}, shipped_studies()
    for each in studies:
        job = Job((trial for trial in each.trials if trial.key not in outcomes), store, pool.size)
        pool.start(job)
        job.wait()
        if job.error:
            raise SystemExit(job.error)
        outcomes |= job.outcomes()
        minutes = sum(outcomes[trial.key].seconds for trial in each.trials) / 60
        click.echo(f"{each.title}: {len(each.trials)} runs, {minutes:.1f} minutes of CPU")
    stored.write(study("reproduction").trials, outcomes)
    stored.stored.cache_clear()
    text = with_current_tables(DOCUMENT.read_text(encoding="utf-8"))
    DOCUMENT.write_text(text, encoding="utf-8", newline="\n")
    draw_picture()


if __name__ == "__main__":
    main()
