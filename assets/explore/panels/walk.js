// One iteration in slow motion: the ants build their tours, then local search untangles the
// tour that will come out shortest, one real move at a time.

import { key } from "../../core/dom.js";
import { length } from "../../core/format.js";
import { hasEdge, tourAt } from "../frames.js";
import { line, pen } from "../../core/surface.js";
import { drawAnt } from "./ant_sprite.js";

const BUILT = 0.55;
const POLISHED = 0.9;

export class Walk {
  /** How far the iteration on screen has come, from 0 to 1. */
  progress = 1;
  paused = false;

  /** @param {import("../stage.js").Stage} stage */
  constructor(stage) {
    this.stage = stage;
  }

  get running() {
    return this.progress < 1;
  }

  get hidesResult() {
    return this.progress < POLISHED;
  }

  /** Called for each new iteration on screen, with whether it simply follows the last. */
  arrived(follows) {
    const { playback, frame } = this.stage;
    const asked = follows && playback.speed < 1 && playback.waiting;
    this.progress = asked && frame.lanes[0].state?.ants?.moves ? 0 : 1;
    this.paused = false;
  }

  tick(elapsed, fadeSeconds = 0.4) {
    const hidResult = this.hidesResult;
    this.progress = Math.min(1, this.progress + elapsed * this.stage.playback.speed);
    if (hidResult && !this.hidesResult) this.stage.showLanes(fadeSeconds);
  }

  skip() {
    this.tick(Infinity, 0);
  }
}

/** Draws the walk at `progress`, from 0 to POLISHED, and returns a caption. */
export function drawWalk(ctx, view, palette, ants, progress) {
  if (progress < BUILT) return drawBuilding(ctx, view, palette, ants, progress / BUILT);
  const made = Math.floor(
    ((progress - BUILT) / (POLISHED - BUILT)) * (ants.moves.numbers.length + 1),
  );
  drawMove(ctx, view, palette, ants, made);
  const { title, now } = describeMove(ants, made, view.map);
  return `${made ? `${ants.localSearch}. ` : ""}${title}: ${now}`;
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
  line(
    ctx,
    x[from],
    y[from],
    x[from] + along * (x[to] - x[from]),
    y[from] + along * (y[to] - y[from]),
  );
  drawAnt(ctx, view, palette, placeOf(tour), palette.ink, 1.5);
  return `Building tours: city ${hop + 1} of ${size}`;
}

/** The leading ant's tour after `made` of the moves that the frame carries. */
function tourAfter(ants, made, size) {
  return made ? tourAt(ants.moves.tours, made - 1, size) : tourAt(ants.built, ants.leader, size);
}

/** @returns {number[][]} */
function edgesMissingFrom(tour, other) {
  return [...tour].map((city, k) => [tour.at(k - 1), city]).filter((edge) => !hasEdge(other, edge));
}

export function drawMove(ctx, view, palette, ants, made) {
  const tour = tourAfter(ants, made, view.size);
  const before = tourAfter(ants, Math.max(made - 1, 0), view.size);
  pen(ctx, palette.ants, 2.2 * view.unit);
  view.path(ctx, tour);
  pen(ctx, palette.muted, 1.5 * view.unit, 0.9, [4, 3]);
  for (const edge of edgesMissingFrom(before, tour)) view.edge(ctx, ...edge);
  pen(ctx, palette.accent, 3.4 * view.unit);
  for (const edge of edgesMissingFrom(tour, before)) view.edge(ctx, ...edge);
}

export function describeMove(ants, made, map) {
  const { numbers, lengths } = ants.moves;
  const lengthAfter = (count) => (count ? lengths[count - 1] : ants.leaderLengths[0]);
  const now = length(lengthAfter(made), map);
  if (!made) return { title: "As built", now };
  const [tour, before] = [made, made - 1].map((count) => tourAfter(ants, count, map.labels.length));
  const first = (numbers[made - 2] ?? 0) + 1;
  const which =
    first < numbers[made - 1] ? `Moves ${first} to ${numbers[made - 1]}` : `Move ${first}`;
  const gain = length(lengthAfter(made - 1) - lengthAfter(made), map);
  return {
    title: `${which} of ${numbers.at(-1)}`,
    now,
    gain,
    swapped: edgesMissingFrom(tour, before).length,
  };
}

export function moveLegend() {
  return [
    key("ants", "bold", "one ant"),
    key("accent", "bold", "edge added"),
    key("muted", "dashed", "removed"),
  ];
}
