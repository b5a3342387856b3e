// One edge: Eq 22 with this iteration's numbers, and its τ, D and Q over time.

import { fill, h, setText } from "../../core/dom.js";
import { number } from "../../core/format.js";
import { SmallCharts } from "./small_charts.js";

const TERMS = [
  ["before", "τ before", "pheromone"],
  ["evaporated", "evaporated", "muted"],
  ["ants", "ants added", "ants"],
  ["slime", "slime added", "slime"],
  ["clamp", "clamp, Eq 23", "muted"],
  ["after", "τ after", "pheromone"],
];
const TRACES = [
  ["τ / τmax", "pheromone", 1],
  ["Conductivity D", "slime", 0],
  ["Flux Q", "slime", 0],
];

export class EdgeInspector {
  constructor(stage) {
    this.stage = stage;
    this.ends = ["From", "To"].map((name) =>
      h("select", { "aria-label": `${name} city`, onchange: () => this.#pick() }),
    );
    this.note = h("span.note");
    this.ledger = h("div.ledger");
    this.charts = new SmallCharts(stage, "The edge's pheromone, conductivity and flux over time");
    const choice = h("div.row", {}, this.ends[0], "–", this.ends[1], this.note);
    this.element = h("div.stack", {}, choice, this.ledger, this.charts.element);
  }

  #pick() {
    const edge = this.ends.map((end) => end.selectedIndex).sort((a, b) => a - b);
    if (edge[0] !== edge[1]) this.stage.look({ edge });
    else setText(this.note, "Choose two different cities.");
  }

  update(numbers, frame) {
    const { map, state } = frame.lanes.at(-1);
    if (map !== this.map) {
      this.map = map;
      this.shown = null;
      for (const end of this.ends)
        fill(
          end,
          map.labels.map((label) => h("option", {}, label)),
        );
    }
    if (!numbers) {
      const [i, j] = state?.best ?? [0, 1];
      if (state) this.stage.look({ edge: [Math.min(i, j), Math.max(i, j)] });
      return;
    }
    const { edge, ledger, trace, stride } = numbers;
    const picked = this.ends.map((end) => end.selectedIndex).sort((a, b) => a - b);
    if (String(edge) !== this.shown && String(edge) !== String(picked)) {
      this.ends.forEach((end, k) => (end.selectedIndex = edge[k]));
    }
    this.shown = String(edge);
    const unit = ledger
      ? `In units of τmax = ${number(ledger.tauMax)}.`
      : "Press Step to see Eq 22.";
    const sampled = stride > 1 ? ` Charts: one iteration in ${stride}.` : "";
    setText(this.note, `Or click any edge. ${unit}${sampled}`);
    const labelOf = (name, label) =>
      name === "clamp" && ledger.restart ? "restart to τmax" : label;
    fill(
      this.ledger,
      ledger &&
        TERMS.map(([name, label, colour]) =>
          term(name, ledger[name], labelOf(name, label), colour),
        ),
    );
    this.#chart(trace, frame);
  }

  #chart(rows, frame) {
    const charts = TRACES.map(([title, colour, top], n) => {
      const point = (k) => [rows[4 * k], rows[4 * k + 1 + n]];
      const text = (value) => (value < 1e-3 ? "0" : number(value, 2));
      return { title, top, text, curves: [{ colour, first: 0, last: rows.length / 4 - 1, point }] };
    });
    this.charts.show(charts, [rows[0], frame.t]);
  }
}

function term(name, value, label, colour) {
  const sign =
    { before: "", after: "= " }[name] ?? (value < 0 || name === "evaporated" ? "− " : "+ ");
  const amount = h("b", { style: `color:var(--${colour})` }, sign + Math.abs(value).toFixed(4));
  return h("div", { "data-term": name }, amount, h("span", {}, label));
}
