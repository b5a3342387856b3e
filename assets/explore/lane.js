// One run's row of panels. A comparison has two.

import { h, setText } from "../core/dom.js";
import { gap, length } from "../core/format.js";
import { AntsPanel } from "./panels/ants.js";
import { PheromonePanel } from "./panels/pheromone.js";
import { SlimePanel } from "./panels/slime.js";

/** @satisfies {Record<import("../core/protocol.js").StageOptions["panels"][0], unknown>} */
const PANELS = { ants: AntsPanel, slime: SlimePanel, pheromone: PheromonePanel };

export const LANE_LETTERS = ["A", "B"];
export const LANE_COLOURS = ["ants", "accent"];

export class Lane {
  constructor(stage, number) {
    this.number = number;
    this.panels = stage.options.panels.map((name) => new PANELS[name](stage, number));
    this.title = h("span");
    const badge = h(
      "b.badge",
      { style: `color:var(--${LANE_COLOURS[number]})` },
      LANE_LETTERS[number],
    );
    const row = h(
      "div.panels",
      { style: `--count:${this.panels.length}` },
      this.panels.map((p) => p.element),
    );
    this.element = h("div.lane", {}, h("div.lane-title", {}, badge, this.title), row);
  }

  /** While the ants walk, the slime and the pheromone wait: they change at the iteration's end. */
  show(lane, fadeSeconds, jumped, antsOnly) {
    for (const panel of this.panels) {
      const waits = antsOnly && panel.name !== "ants" && panel.lane?.map === lane.map;
      if (!waits) panel.show(lane, fadeSeconds, jumped);
    }
    const best = lane.state?.bestLength;
    const score = best == null ? [] : [`best ${length(best, lane.map)}`, gap(best, lane.map)];
    const steering = this.number ? "the sliders steer this one" : "";
    setText(this.title, [lane.title, ...score, steering].filter(Boolean).join(" · "));
  }
}
