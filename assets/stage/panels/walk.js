// One iteration in slow motion: the ants build their tours, then local search untangles the
// tour that will come out shortest, one real move at a time.

import { length } from "../format.js";
import { hasEdge, tourAt } from "../frames.js";
import { line, pen } from "../surface.js";
import { drawAnt } from "./ant_sprite.js";

const BUILT = 0.55;
export const POLISHED = 0.9;

/** Draws the walk at `progress`, from 0 to POLISHED, and returns a caption. */
export function drawWalk(ctx, view, palette, ants, progress) {
  if (progress < BUILT) return drawBuilding(ctx, view, palette, ants, progress / BUILT);
  return drawPolishing(ctx, view, palette, ants, (progress - BUILT) / (POLISHED - BUILT));
}

function drawBuilding(ctx, view, palette, ants, share) {
  const { size } = view;
  const hop = Math.floor(share * size);
  const placeOf = (tour) => [tour[hop], tour[(hop + 1) % size], share * size - hop];
  for (let ant = 0; ant < ants.built.length / size; ant++) {
    const tour = tourAt(ants.built, ant, size);
    pen(ctx, palette.ants, view.unit, 0.2);
    view.path(ctx, tour.subarray(Math.max(0, hop - 4), hop + 1), false);
    if (ant !== ants.leader) drawAnt(ctx, view, palette, placeOf(tour), palette.muted, 0.8);
  }
  const tour = tourAt(ants.built, ants.leader, size);
  const [from, to, along] = placeOf(tour);
  const { x, y } = view;
  pen(ctx, palette.ants, 2.2 * view.unit);
  view.path(ctx, tour.subarray(0, hop + 1), false);
  line(ctx, x[from], y[from], x[from] + along * (x[to] - x[from]), y[from] + along * (y[to] - y[from]));
  drawAnt(ctx, view, palette, placeOf(tour), palette.ink, 1.5);
  return `Building tours: city ${hop + 1} of ${size}`;
}

function drawPolishing(ctx, view, palette, ants, share) {
  const { tours, numbers, lengths } = ants.moves;
  const built = tourAt(ants.built, ants.leader, view.size);
  const tourAfter = (made) => (made ? tourAt(tours, made - 1, view.size) : built);
  const made = Math.floor(share * (numbers.length + 1));
  const tour = tourAfter(made);
  pen(ctx, palette.ants, 2.2 * view.unit);
  view.path(ctx, tour);
  if (made) {
    const before = tourAfter(made - 1);
    pen(ctx, palette.muted, 1.5 * view.unit, 0.9, [4, 3]);
    drawEdgesMissingFrom(ctx, view, before, tour);
    pen(ctx, palette.accent, 3.4 * view.unit);
    drawEdgesMissingFrom(ctx, view, tour, before);
  }
  const now = length(made ? lengths[made - 1] : ants.leaderLengths[0], view.map);
  if (!made) return `As built: ${now}`;
  return `${ants.localSearch} move ${numbers[made - 1]} of ${numbers.at(-1)}: ${now}`;
}

function drawEdgesMissingFrom(ctx, view, tour, other) {
  tour.forEach((city, k) => {
    if (!hasEdge(other, [tour.at(k - 1), city])) view.edge(ctx, tour.at(k - 1), city);
  });
}
