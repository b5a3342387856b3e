// An ant, seen from above.

import { disc, line, newLayer, pen } from "../../core/surface.js";

const SIDE = 48;
const sprites = new Map();

function sprite(colour, outline) {
  const name = colour + outline;
  if (!sprites.has(name)) {
    const ctx = newLayer();
    ctx.canvas.width = ctx.canvas.height = SIDE;
    ctx.translate(SIDE / 2, SIDE / 2);
    for (const [paint, extra] of [
      [outline, 3],
      [colour, 0],
    ]) {
      pen(ctx, paint, 2.4 + extra);
      for (const reach of [-10, 1, 11]) line(ctx, reach, -13, 2 - reach, 13);
      for (const [x, radius] of [
        [-12, 8],
        [1, 5],
        [13, 6],
      ])
        disc(ctx, x, 0, radius + extra / 2).fill();
    }
    sprites.set(name, ctx.canvas);
  }
  return sprites.get(name);
}

/** Draws an ant `share` of the way from one city to another. @type {(...values) => void} */
export function drawAnt(ctx, view, palette, [from, to, share], colour = palette.ink, scale = 1) {
  const [dx, dy] = [view.x[to] - view.x[from], view.y[to] - view.y[from]];
  const size = 12 * scale * Math.max(view.unit, 0.75);
  ctx.save();
  ctx.globalAlpha = 1;
  ctx.translate(view.x[from] + share * dx, view.y[from] + share * dy);
  ctx.rotate(Math.atan2(dy, dx));
  ctx.drawImage(sprite(colour, palette.panel), -size / 2, -size / 2, size, size);
  ctx.restore();
}
