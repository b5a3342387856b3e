// How the tubes' flux lies against the limits of Eq 19.

import { h, setExplained } from "../../core/dom.js";
import { number } from "../../core/format.js";
import { Surface } from "../../core/surface.js";
import { paintFlux } from "./flux_chart.js";

export class FluxInspector {
  constructor(stage) {
    this.stage = stage;
    this.summary = h("p");
    this.surface = new Surface("Histogram of the flux in the tubes", () => this.#paint());
    this.element = h("div.stack", {}, this.summary, this.surface.element);
  }

  update(histogram) {
    this.histogram = histogram;
    setExplained(this.summary, summaryOf(histogram));
    this.#paint();
  }

  #paint() {
    const { ctx, width, height } = this.surface;
    const { palette } = this.stage;
    ctx.clearRect(0, 0, width, height);
    if (this.histogram) paintFlux(this.surface, palette, this.histogram);
  }
}

function summaryOf(histogram) {
  if (!histogram) return "There is no flux yet. Press Step, with the slime switched on.";
  const { limits, tubes, raised, lowered } = histogram;
  if (!limits) return `The flux limit is off, so all ${number(tubes)} tubes pass as they are.`;
  return `Of ${number(tubes)} tubes, Eq 19 raises ${number(raised)} to δ τmin and cuts ${number(lowered)} down to δ τmax.`;
}
