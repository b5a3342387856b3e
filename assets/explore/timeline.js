// Tour length over time, the two schedules, and every change. Dragging it rewinds the run.

import { Chart, extremes, ticks } from "../core/chart.js";
import { fill, h, key } from "../core/dom.js";
import { gap, number } from "../core/format.js";
import { column } from "./frames.js";
import { LANE_COLOURS, LANE_LETTERS } from "./lane.js";
import { Surface, disc, line, pen } from "../core/surface.js";

const CURVES = [
  { name: "built_mean", width: 1, alpha: 0.55, shape: "faint", label: "mean as built" },
  { name: "polished_mean", width: 1.3, alpha: 0.9, shape: "thin", label: "mean polished" },
  { name: "best", width: 2.6, alpha: 1, shape: "bold", label: "best so far" },
];
const FUTURE = 0.3;

export class Timeline {
  constructor(stage) {
    this.stage = stage;
    this.surface = new Surface("Tour length and the schedules over time", () => this.paint());
    this.slider = h("input.scrubber", {
      type: "range",
      min: 0,
      "aria-label": "Timeline",
      title: "Drag to rewind",
      oninput: () => this.#scrub(),
    });
    this.surface.element.append(this.slider);
    this.scrubbing = 0;
    this.legend = h("div.legend");
    const header = h("header", {}, h("h2", {}, "Tour length"), this.legend);
    this.element = h("div.card.timeline", {}, header, this.surface.element);
  }

  #any(feature) {
    return this.stage.frame.lanes.some(({ plan }) => plan[feature]);
  }

  get #curves() {
    return CURVES.filter(({ name }) => name !== "polished_mean" || this.#any("hasLocalSearch"));
  }

  async #scrub() {
    this.scrubbing++;
    await this.stage.playback.seek(Number(this.slider.value));
    this.scrubbing--;
  }

  paint() {
    const { frame, palette } = this.stage;
    const { ctx, width, height, visible } = this.surface;
    if (!frame || !visible) return;
    const em = palette.textSize;
    const sides = { left: 4.6 * em, right: width - 3.6 * em };
    const bottom = height - 1.6 * em;
    const split = this.#any("hasSlime")
      ? bottom - Math.min(0.27 * height, 4 * em)
      : bottom + 0.5 * em;
    const across = (t) => t / frame.end;
    pen(ctx, palette.panel, 1);
    ctx.fillRect(0, 0, width + 1, height + 1);
    const lengths = this.#paintLengths(
      { ...sides, top: 1.5 * em, bottom: split - 0.9 * em },
      across,
    );
    const schedules = this.#paintSchedules({ ...sides, top: split, bottom }, across);
    schedules.timeAxis(0, frame.end);
    const marks = frame.lanes.flatMap(({ plan }) => plan.marks.map(({ t, text }) => [t, text]));
    schedules.marks(marks, lengths.box.top);
    pen(ctx, palette.ink, 1.5);
    schedules.upright(frame.t, lengths.box.top - 3);
    disc(ctx, schedules.x(frame.t), bottom, 4).fill();
    this.#updateControls(sides, frame);
  }

  /** Polished tours lie within a percent or two and built ones far above, hence a √ axis. */
  #paintLengths(box, across) {
    const { frame, palette } = this.stage;
    const { ctx } = this.surface;
    const { map, plan } = frame.lanes.at(-1);
    const over = (name) =>
      frame.lanes.flatMap(({ history }) => extremes(1, history.count, column(history, name)));
    const known = [...over("best"), ...over("built_mean"), map.optimum].filter(Number.isFinite);
    const low = Math.min(...known);
    const high = Math.max(...known, frame.lanes[0].history.count ? 1.02 * low : 1.5 * low);
    const up = (value) => Math.sqrt(Math.max(0, value - low) / (high - low || 1));
    const chart = new Chart(ctx, palette, box, across, up);
    if (!known.length) return chart;
    let lastY = Infinity;
    const rounded = [64, 12, 3].flatMap((parts) => ticks(low, low + (high - low) / (parts / 3), 2));
    for (const value of [low, ...rounded.sort((a, b) => a - b)]) {
      if (lastY - chart.y(value) < 1.5 * palette.textSize) continue;
      lastY = chart.y(value);
      chart.level(value, number(value, 4));
      const excess = value >= map.optimum ? gap(value, map) : "";
      chart.text(excess.replace(/(\d\d)\.\d%/, "$1%"), box.right + 5, lastY);
    }
    if (map.optimum) {
      const since = plan.marks.findLast((mark) => mark.edit && mark.t <= frame.t)?.t ?? 0;
      pen(ctx, palette.ink, 1, 0.8, [4, 3]);
      line(ctx, chart.x(since), chart.y(map.optimum), box.right, chart.y(map.optimum));
    }
    frame.lanes.forEach(({ history }, lane) => {
      const now = Math.min(frame.t, history.count);
      for (const { name, width, alpha } of this.#curves) {
        const value = column(history, name);
        const point = (t) => [t, value(t)];
        pen(ctx, palette[LANE_COLOURS[lane]], width, alpha * FUTURE);
        if (now < history.count)
          chart.curve(Math.max(now, 1), Math.min(history.count, frame.end), point);
        pen(ctx, palette[LANE_COLOURS[lane]], width, alpha, lane ? [5, 4] : []);
        chart.curve(1, now, point);
      }
    });
    return chart;
  }

  #paintSchedules(box, across) {
    const { frame, palette } = this.stage;
    const { ctx } = this.surface;
    const all = frame.lanes.map((lane) => lane.plan.schedules);
    const top = Math.max(
      1,
      ...all.map((rows) => extremes(0, rows.length / 3 - 1, (k) => rows[3 * k + 2])[1]),
    );
    const chart = new Chart(ctx, palette, box, across, (value) => value / top);
    chart.level(0, "");
    if (!this.#any("hasSlime")) return chart;
    [
      ["γ", palette.slime],
      ["σ", palette.pheromone],
    ].forEach(([symbol, colour], n) => {
      all.forEach((rows, lane) => {
        pen(ctx, colour, 1.6, 1, lane ? [5, 4] : []);
        const last = rows.findLastIndex((t, k) => k % 3 === 0 && t <= frame.end) / 3;
        chart.curve(0, last, (k) => [rows[3 * k], rows[3 * k + 1 + n]]);
      });
      const y = box.bottom - (n ? 0.8 : 0.2) * (box.bottom - box.top);
      const now = valueAt(all.at(-1), 1 + n, frame.t).toFixed(2);
      chart.text(`${symbol} ${now}`, box.left - 6, y, "right", colour, 600);
    });
    return chart;
  }

  #updateControls({ left, right }, frame) {
    const { slider } = this;
    slider.style.cssText = `left:${left}px;width:${right - left}px`;
    slider.max = frame.end;
    if (!this.scrubbing) slider.value = frame.t;
    const marks = frame.lanes
      .at(-1)
      .plan.marks.slice(-20)
      .map(({ t, text }) => `${text} at ${t}`);
    slider.setAttribute("aria-description", marks.join("; "));
    const optimum = Boolean(frame.lanes.at(-1).map.optimum);
    const described = [optimum, frame.lanes.length, this.#curves.length].join();
    if (described === this.described) return;
    this.described = described;
    const compared = frame.lanes.length > 1;
    fill(
      this.legend,
      compared &&
        LANE_LETTERS.map((letter, k) => key(LANE_COLOURS[k], k ? "dashed" : "bold", letter)),
      this.#curves.map(({ shape, label }) => key(compared ? "muted" : "ants", shape, label)),
      optimum && key("ink", "dashed", "optimum"),
      h("span", {}, "√ scale"),
    );
  }
}

/** The schedule's value at t, between the sampled rows of (t, γ, σ). */
function valueAt(rows, offset, t) {
  let k = 0;
  while (k + 3 < rows.length && rows[k + 3] <= t) k += 3;
  if (k + 3 >= rows.length) return rows[k + offset];
  const share = (t - rows[k]) / (rows[k + 3] - rows[k]);
  return rows[k + offset] + share * (rows[k + 3 + offset] - rows[k + offset]);
}
