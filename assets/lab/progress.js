// The length of the living tubes over time, with a mark at every change.

import { Chart } from "../core/chart.js";
import { fill, h, key } from "../core/dom.js";
import { Surface, disc, pen } from "../core/surface.js";
import { referenceName } from "./result.js";

const SHORTEST_SPAN = 100;

export class Progress {
  constructor(lab) {
    this.lab = lab;
    this.surface = new Surface("The length of the living tubes over time", () =>
      this.update(lab.frame),
    );
    this.legend = h("div.legend");
    const title = h(
      "h2",
      {
        title:
          "The length of the living tubes. A tube is living while it carries at least 1% of the inflow I₀",
      },
      "Cost",
    );
    this.element = h(
      "div.card.timeline",
      {},
      h("header", {}, title, this.legend),
      this.surface.element,
    );
  }

  update(frame) {
    const { palette, concealed } = this.lab;
    const { ctx, width, height, visible } = this.surface;
    if (!frame || !visible) return;
    const { record, marks, t } = frame;
    const em = palette.textSize;
    const lengths = record.flatMap(([, own, other]) => [own, other]).filter((value) => value > 0);
    const [low, high] = lengths.length
      ? [Math.min(...lengths) / 1.3, Math.max(...lengths) * 1.1]
      : [1, 10];
    const end = SHORTEST_SPAN * 2 ** Math.max(0, Math.ceil(Math.log2(t / SHORTEST_SPAN)));
    const box = {
      left: 4.2 * em,
      right: width - 1.4 * em,
      top: 1.2 * em,
      bottom: height - 1.6 * em,
    };
    const up = (value) => Math.log(Math.max(value, low) / low) / Math.log(high / low);
    const chart = new Chart(ctx, palette, box, (time) => time / end, up);
    ctx.clearRect(0, 0, width, height);
    for (const value of roundValues(low, high, (box.bottom - box.top) / (1.3 * em)))
      chart.level(value);
    chart.timeAxis(0, end);
    chart.marks(marks);
    pen(ctx, palette.slime, 2.4);
    chart.curve(0, record.length - 1, (k) => record[k]);
    disc(ctx, chart.x(t), chart.y(record.at(-1)[1]), 3.5).fill();
    const reference = [...record.map(([time, , value]) => [time, value]), [end, record.at(-1)[2]]];
    pen(ctx, palette.accent, 1.5, 1, [4, 4]);
    if (!concealed) chart.curve(0, reference.length - 1, (k) => reference[k]);
    const name = !concealed && referenceName(frame).toLowerCase();
    if (name !== this.name)
      fill(
        this.legend,
        key("slime", "bold", "living tubes"),
        name && key("accent", "dashed", name),
      );
    this.name = name;
  }
}

/** Ticks for a logarithmic axis, no more than there is `room` for. */
function roundValues(low, high, room) {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from(
    { length: Math.ceil(Math.log10(high)) - first },
    (_, k) => 10 ** (first + k),
  );
  const within = (factors) =>
    powers.flatMap((power) => factors.map((f) => f * power)).filter((v) => v >= low && v <= high);
  const choices = [[1, 2, 3, 4, 6, 8], [1, 2, 5], [1, 3], [1]].map(within);
  return choices.find((values) => values.length <= room) ?? choices.at(-1).slice(-1);
}
