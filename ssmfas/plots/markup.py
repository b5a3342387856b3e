"""Verdicts and tables as HTML, for the Experiments page and the report alike."""

from collections.abc import Sequence
from html import escape

from ssmfas.experiments.findings.claims import FAILS
from ssmfas.experiments.tables import Table
from ssmfas.experiments.verdict import HOLDS, NO_EFFECT, OPPOSITE, SMALLER, TOO_FEW, Verdict
from ssmfas.plots.theme import Palette

_MARKS = {
    HOLDS: ("holds", "✓"),
    SMALLER: ("holds", "✓"),
    NO_EFFECT: ("fails", "○"),
    OPPOSITE: ("fails", "✗"),
    FAILS: ("fails", "✗"),
    TOO_FEW: ("untold", "?"),
}


def style(palette: Palette) -> str:
    """Greys are mixed from the text's own colour, so they follow a change of theme at once."""
    return f"""<style>
.verdicts, .figures {{
  --soft: color-mix(in srgb, currentColor 72%, transparent);
  --line: color-mix(in srgb, currentColor 14%, transparent);
  --wash: color-mix(in srgb, currentColor 4%, transparent);
}}
.verdicts {{
  display: grid; gap: .5rem; grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr));
}}
.verdict {{
  padding: .55rem .9rem; border-radius: .5rem; background: var(--wash); line-height: 1.35;
  border-left: 4px solid var(--line); overflow-wrap: anywhere;
}}
.verdict.detected {{ border-left-color: {palette.accent}; }}
.verdict b {{ display: block; font-size: 1.05rem; font-weight: 600; }}
.verdict span {{ color: var(--soft); font-size: .93rem; }}
.figures {{ overflow-x: auto; }}
.figures table {{
  width: 100%; border-collapse: collapse; font-size: .93rem; font-variant-numeric: tabular-nums;
}}
.figures th, .figures td {{
  padding: .35rem .6rem; border-bottom: 1px solid var(--line); text-align: right;
  vertical-align: top; line-height: 1.35;
}}
.figures td {{ white-space: nowrap; }}
.figures th {{ color: var(--soft); font-weight: 600; vertical-align: bottom; }}
.figures .words {{ text-align: left; white-space: normal; }}
.figures .quoted {{ color: var(--soft); }}
.figures tbody tr:hover {{ background: var(--wash); }}
.figures .mark {{ font-weight: 600; }}
.figures tr:has(.mark) .words {{ min-width: 8.5rem; }}
.figures .holds {{ color: {palette.accent}; }}
.figures .fails {{ color: {palette.pheromone}; }}
.figures .untold {{ color: var(--soft); }}
</style>"""


def verdicts_html(verdicts: Sequence[Verdict]) -> str:
    cards = "".join(
        f'<div class="verdict{" detected" if verdict.sign else ""}">'
        f"<b>{escape(verdict.headline)}</b><span>{escape(verdict.detail)}</span></div>"
        for verdict in verdicts
    )
    return f'<div class="verdicts">{cards}</div>'


def table_html(table: Table, name: str) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        kinds = [' class="words"' * (k < table.labels) for k in range(len(cells))]
        inner = (f"<{tag}{kind}>{_cell(c)}</{tag}>" for kind, c in zip(kinds, cells, strict=True))
        return f"<tr>{''.join(inner)}</tr>"

    body = "".join(row(cells, "td") for cells in table.rows)
    return (
        f'<div class="figures" role="group" tabindex="0" aria-label="{escape(name)}"><table>'
        f"<thead>{row(table.columns, 'th')}</thead><tbody>{body}</tbody></table></div>"
    )


def _cell(text: str) -> str:
    if text in _MARKS:
        kind, mark = _MARKS[text]
        return f'<span class="mark {kind}"><span aria-hidden="true">{mark}</span> {text}</span>'
    ours, bracket, quoted = map(escape, text.partition(" ["))
    return f'{ours}<span class="quoted">{bracket}{quoted}</span>' if bracket else ours
