// Numbers as people read them.

const THIN_SPACE = "\u202f";

export function number(value, digits = 3) {
  if (value == null || !Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e10)) return value.toExponential(digits - 1);
  if (size < 10 ** (digits - 1)) return String(Number(value.toPrecision(digits)));
  return Math.round(value).toLocaleString("en-US").replaceAll(",", THIN_SPACE);
}

export function length(value, map) {
  return value != null && map.unit ? `${number(value, 4)} ${map.unit}` : number(value, 5);
}

export function percent(share) {
  if (share == null) return "–";
  if (share > 0 && share < 0.0005) return "<0.1%";
  return `${(100 * share).toFixed(1)}%`;
}

/** How a length stands to the optimum, or nothing where that is unknown. */
export function gap(value, map) {
  if (value == null || !map.optimum) return "";
  const excess = value / map.optimum - 1;
  if (excess < 1e-9) return "optimal";
  return excess < 5e-5 ? "+<0.01%" : `+${(100 * excess).toFixed(excess < 0.01 ? 2 : 1)}%`;
}

/** @param {number[]} edge @param {{labels: string[]}} map */
export function edgeName([i, j], map) {
  return `${map.labels[i]} – ${map.labels[j]}`;
}
