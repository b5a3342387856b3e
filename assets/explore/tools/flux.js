// How the tubes' flux lies against the limits of Eq 19.

import { Chart, ticks } from "../../core/chart.js";
import { h, setText } from "../../core/dom.js";
import { number } from "../../core/format.js";
import { Surface, clamp, pen } from "../../core/surface.js";

export class FluxInspector {
  constructor(stage) {
    this.stage = stage;
    this.summary = h("p");
    this.surface = new Surface("Histogram of the flux in the tubes", () => this.#paint());
    this.element = h("div.stack", {}, this.summary, this.surface.element);
  }

  update(histogram) {
    this.histogram = histogram;
    setText(this.summary, summaryOf(histogram));
    this.#paint();
  }

  #paint() {
    const { ctx, width, height } = this.surface;
    const { palette } = this.stage;
    ctx.clearRect(0, 0, width, height);
    if (!this.histogram) return;
    const {
      counts,
      decades: [low, high],
      limits,
    } = this.histogram;
    const em = palette.textSize;
    const most = Math.max(...counts);
    const box = { left: 3 * em, right: width - 1.5 * em, top: 1.5 * em, bottom: height - 2.7 * em };
    const chart = new Chart(
      ctx,
      palette,
      box,
      (decade) => (decade - low) / (high - low),
      (count) => count / most,
    );
    for (const count of ticks(0, most, 3).filter(Number.isInteger)) chart.level(count);
    const cuts = limits?.map((limit) => clamp(Math.log10(limit), low, high));
    const step = (high - low) / counts.length;
    counts.forEach((count, k) => {
      const middle = low + (k + 0.5) * step;
      pen(ctx, palette.slime, 1, cuts && (middle < cuts[0] || middle > cuts[1]) ? 0.35 : 1);
      const left = chart.x(low + k * step);
      ctx.fillRect(
        left + 0.5,
        chart.y(count),
        chart.x(low + (k + 1) * step) - left - 1,
        box.bottom - chart.y(count),
      );
    });
    for (let decade = low; decade <= high; decade++) {
      const label =
        decade === low
          ? `≤ ${(10 ** low).toFixed(-low)}`
          : (10 ** decade).toFixed(Math.max(0, -decade));
      chart.text(label, chart.x(decade), box.bottom + 0.8 * em, "center");
    }
    chart.text(
      "tubes, by flux in units of τmax",
      (box.left + box.right) / 2,
      height - 0.7 * em,
      "center",
    );
    cuts?.forEach((cut, k) => {
      pen(ctx, palette.ink, 1.5, 1, [4, 3]);
      chart.upright(cut, 0.2 * em);
      chart.text(
        k ? "δ τmax" : "δ τmin",
        chart.x(cut) + (k ? 5 : -5),
        0.7 * em,
        k ? "left" : "right",
        palette.ink,
      );
    });
  }
}

function summaryOf(histogram) {
  if (!histogram) return "There is no flux yet. Press Step, with the slime switched on.";
  const { limits, tubes, raised, lowered } = histogram;
  if (!limits) return `The flux limit is off, so all ${number(tubes)} tubes pass as they are.`;
  return `Of ${number(tubes)} tubes, Eq 19 raises ${number(raised)} to δ τmin and cuts ${number(lowered)} down to δ τmax.`;
}
