"""Measures the results that ship with the package, and rewrites docs/reproduction.md's tables.

Run it whenever SOLVER_VERSION changes. It resumes where it stopped, and saves after each study.
"""

import re
from pathlib import Path

from ssmfas.experiments import stored
from ssmfas.experiments.findings import findings
from ssmfas.experiments.job import Job
from ssmfas.experiments.limits import Limits
from ssmfas.experiments.pool import Pool
from ssmfas.experiments.results import Results
from ssmfas.experiments.store import Store
from ssmfas.experiments.studies import study
from ssmfas.experiments.trial import Outcome

DOCUMENT = Path(__file__).parent.parent / "docs" / "reproduction.md"

# Seeds for each study, the most important first. The others need no further runs.
SEEDS = {
    "small": 20,
    "large": 20,
    "ablation": 20,
    "literal": 20,
    "harder": 10,
    "strategies": 20,
    "orthogonal": 20,
    "controls": 20,
    "heuristics": 20,
}


def with_current_tables(document: str) -> str:
    """Refills each `<!-- study number -->` ... `<!-- end -->` with that finding of that study."""

    def refill(match: re.Match[str]) -> str:
        finding = findings(Results(study(match[1]), stored.stored().outcomes))[int(match[2])]
        _, body = finding.as_markdown().split("\n\n", 1)
        return f"<!-- {match[1]} {match[2]} -->\n{body}\n<!-- end -->"

    return re.sub(r"<!-- (\w+) (\d) -->.*?<!-- end -->", refill, document, flags=re.DOTALL)


def main() -> None:
    limits, store = Limits.from_environment(), Store()
    pool = Pool(limits.workers, limits.nice)
    outcomes: dict[str, Outcome] = {}
    for name, seeds in SEEDS.items():
        job = Job(study(name, seeds=seeds).trials, store, pool.size)
        pool.start(job)
        job.wait()
        if job.error:
            raise SystemExit(job.error)
        outcomes |= job.outcomes()
        count = stored.write(study("reproduction").trials, outcomes)
        minutes = sum(outcome.seconds for outcome in outcomes.values()) / 60
        print(f"{name}: {count} runs so far, {minutes:.1f} minutes of CPU", flush=True)
    text = with_current_tables(DOCUMENT.read_text(encoding="utf-8"))
    DOCUMENT.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
