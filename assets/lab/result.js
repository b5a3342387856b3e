// The slime's network against NetworkX's, in a sentence and in figures.

import { button, fill, h, setText, table } from "../core/dom.js";
import { length, percent } from "../core/format.js";

export const referenceName = (frame) =>
  frame.food.length === 2 ? "Shortest path" : "Spanning tree";

const times = (ratio) => (ratio == null ? "–" : `×${ratio.toFixed(2)}`);

/** @type {Array<[string, string, (measures, map) => string]>} */
const COLUMNS = [
  ["Cost", "The length of all its tubes", ({ cost }, map) => length(cost, map)],
  [
    "Detour",
    "A trip between two food sources, over the shortest way there is: the mean of all pairs",
    ({ detour }) => times(detour),
  ],
  ["Worst", "The largest of those detours", (measures) => times(measures.worst_detour)],
  [
    "Loops",
    "The share of its tubes that can fail without parting the food",
    ({ spare }) => percent(spare).replace(/\.\d/, ""),
  ],
];

export class Result {
  constructor(lab) {
    this.lab = lab;
    this.verdict = h("p.verdict", { role: "status" });
    this.figures = h("div");
    const reveal = () => {
      lab.reveal();
      this.body.focus();
    };
    this.revealer = button("Show the shortest path", reveal);
    this.body = h(
      "div.tool",
      { tabindex: 0, role: "group", "aria-label": "Result" },
      this.revealer,
      this.verdict,
      this.figures,
    );
    this.element = h("div.card.result", {}, this.body);
  }

  update(frame) {
    const { concealed, playback } = this.lab;
    this.revealer.hidden = !concealed;
    if (!frame || concealed) return;
    // A screen reader hears the verdict when it has stopped changing.
    this.verdict.setAttribute("aria-busy", playback.playing && !frame.settled);
    setText(this.verdict, frame.verdict);
    this.verdict.classList.toggle("matches", frame.matches);
    const columns = COLUMNS.slice(0, frame.food.length === 2 ? 2 : 4);
    const line = (name, colour, measures) =>
      h(
        "tr",
        {},
        h("th", { scope: "row", style: `color:var(--${colour})` }, name),
        columns.map(([, , text]) => h("td", {}, text(measures, frame.map))),
      );
    const headings = columns.map(([name, title]) => h("abbr", { title }, name));
    const rows = [
      line("Slime", "slime", frame.slime),
      line(referenceName(frame), "accent", frame.reference),
    ];
    const shown = rows.map((each) => each.textContent).join();
    if (shown !== this.shown) fill(this.figures, table(["Network", ...headings], rows));
    this.shown = shown;
  }
}
