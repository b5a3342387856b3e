// A row of small charts over time, each with its own scale.

import { Chart, extremes } from "../../core/chart.js";
import { number } from "../../core/format.js";
import { Surface, pen } from "../../core/surface.js";

export class SmallCharts {
  constructor(stage, label) {
    this.stage = stage;
    this.charts = [];
    this.surface = new Surface(label, () => this.#paint());
    this.element = this.surface.element;
  }

  /**
   * Each chart is {title, top, text, curves}, and each curve {colour, dashed, first, last, point}.
   * `top` is the least that the scale must reach, and `text` formats a value.
   */
  show(charts, [from, to]) {
    this.charts = charts;
    this.from = from;
    this.to = Math.max(to, from + 1);
    this.#paint();
  }

  #paint() {
    const { ctx, width, height, visible } = this.surface;
    const { palette } = this.stage;
    if (!visible) return;
    const em = palette.textSize;
    const share = width / this.charts.length;
    ctx.clearRect(0, 0, width, height);
    this.charts.forEach(({ title, top = 0, text = number, curves }, k) => {
      const peaks = curves.map(
        ({ first, last, point }) => extremes(first, last, (n) => point(n)[1])[1],
      );
      const high = Math.max(top, ...peaks) || 1;
      const box = {
        left: k * share + 2.9 * em,
        right: (k + 1) * share - 0.9 * em,
        top: 2.2 * em,
        bottom: height - 1.6 * em,
      };
      const across = (t) => (t - this.from) / (this.to - this.from);
      const chart = new Chart(ctx, palette, box, across, (value) => value / high);
      for (const level of [0, high]) chart.level(level, text(level));
      chart.timeAxis(this.from, this.to);
      const { first, last, point, colour } = curves.at(-1);
      const now = last >= first ? `: ${text(point(last)[1])}` : "";
      chart.text(title + now, k * share + 4, 0.7 * em, "left", palette[colour], 600);
      for (const curve of curves) {
        pen(ctx, palette[curve.colour], 1.6, 1, curve.dashed ? [4, 4] : []);
        chart.curve(curve.first, curve.last, curve.point);
      }
    });
  }
}
