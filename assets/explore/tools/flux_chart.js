// A histogram of the tubes' flux, with the limits of Eq 19.

import { Chart, ticks } from "../../core/chart.js";
import { clamp, pen } from "../../core/surface.js";

/**
 * @param {import("../../core/surface.js").Surface} surface
 * @param {import("../../core/protocol.js").FluxHistogram} histogram
 * @param {number[] | null} ghost Other limits, drawn faintly.
 */
export function paintFlux({ ctx, width, height }, palette, histogram, ghost = null) {
  const {
    counts,
    decades: [low, high],
    limits,
  } = histogram;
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
  const stride = width < 26 * em ? 2 : 1;
  for (let decade = low + stride - 1; decade <= high; decade += stride) {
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
  pen(ctx, palette.muted, 1.5, 0.7, [1.5, 3]);
  for (const limit of ghost ?? []) chart.upright(clamp(Math.log10(limit), low, high));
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
