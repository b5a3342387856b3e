// Three things that the sliders change directly, over time.

import { h, setExplained } from "../../core/dom.js";
import { number } from "../../core/format.js";
import { column } from "../frames.js";
import { SmallCharts } from "./small_charts.js";

const share = (value) => `${number(100 * value, 2)}%`;
const TRENDS = [
  { name: "slime_share", title: "Slime's share", colour: "pheromone", text: share, top: 0.1 },
  { name: "live_tubes", title: "Live tubes", colour: "slime" },
  { name: "built_diversity", title: "Diversity", colour: "ants", text: share, top: 1 },
];
const NOTE =
  "The slime's share of new pheromone; the tubes that still carry flux; how much the ants' tours differ as built.";

export class TrendsInspector {
  constructor(stage) {
    this.charts = new SmallCharts(stage, "The slime's share, live tubes and diversity over time");
    this.note = h("p.note");
    this.element = h("div.stack", {}, this.note, this.charts.element);
  }

  update(_, frame) {
    setExplained(this.note, frame.lanes.length > 1 ? `${NOTE} B is dashed.` : NOTE);
    const charts = TRENDS.map(({ name, colour, ...chart }) => ({
      ...chart,
      curves: frame.lanes.map(({ history }, lane) => {
        const value = column(history, name);
        const last = Math.min(frame.t, history.count);
        return { colour, dashed: lane > 0, first: 1, last, point: (t) => [t, value(t)] };
      }),
    }));
    this.charts.show(charts, [0, Math.min(frame.end, Math.max(20, frame.lanes[0].history.count))]);
  }
}
