// A map fitted into a panel: where its cities fall, and how to draw and find things on it.

import { setFont } from "./palette.js";
import { clamp, disc, line, pen } from "./surface.js";

const MARGIN = 6;
const REACH = 9;
const ROOM_FOR_A_NAME = 49; // in square ems

export class MapView {
  /** @type {number[] | null} */ named = null;

  /** `closeUp` is [x, y, side]: a square of the map that a tool shows, whatever the `camera`. */
  constructor(map, width, height, closeUp = null, camera = null) {
    const fitted = (across, up) =>
      Math.min((width - 2 * MARGIN) / across, (height - 2 * MARGIN) / up);
    const whole = fitted(...map.extent);
    const [x, y, side] = closeUp ?? camera?.centre ?? map.extent.map((extent) => extent / 2);
    this.map = map;
    this.width = width;
    this.height = height;
    this.size = map.labels.length;
    this.scale = closeUp ? fitted(side, side) : whole * (camera?.factor ?? 1);
    this.left = width / 2 - this.scale * x;
    this.bottom = height / 2 + this.scale * y;
    this.x = Float32Array.from(map.labels, (_, k) => this.left + this.scale * map.xy[2 * k]);
    this.y = Float32Array.from(map.labels, (_, k) => this.bottom - this.scale * map.xy[2 * k + 1]);
    // Lines grow with the room that a city has, and with nothing that a run changes.
    this.unit = clamp(Math.sqrt(this.scale / Math.sqrt(this.size + 8) / 34), 0.45, 1.8);
  }

  /** @param {number[]} point */
  toMap([x, y]) {
    return [(x - this.left) / this.scale, (this.bottom - y) / this.scale];
  }

  toScreen([across, up]) {
    return [this.left + this.scale * across, this.bottom - this.scale * up];
  }

  /** False if an edge, or one city, is surely outside the panel. */
  shows(i, j = i) {
    const meets = (a, b, size) => Math.max(a, b) >= 0 && Math.min(a, b) <= size;
    return meets(this.x[i], this.x[j], this.width) && meets(this.y[i], this.y[j], this.height);
  }

  drawLand(ctx, palette) {
    ctx.beginPath();
    for (const ring of this.map.land) {
      ctx.moveTo(this.left + this.scale * ring[0], this.bottom - this.scale * ring[1]);
      for (let k = 2; k < ring.length; k += 2) {
        ctx.lineTo(this.left + this.scale * ring[k], this.bottom - this.scale * ring[k + 1]);
      }
      ctx.closePath();
    }
    pen(ctx, palette.coast, 0.7);
    ctx.fillStyle = palette.land;
    ctx.fill("evenodd");
    ctx.stroke();
  }

  drawCities(ctx, palette, scale = 1) {
    pen(ctx, palette.ink, 1, 0.9);
    for (let k = 0; k < this.size; k++) {
      disc(ctx, this.x[k], this.y[k], 2.1 * this.unit * scale).fill();
    }
  }

  /** As many names as fit without touching, in the map's own order. */
  drawNames(ctx, palette) {
    this.named ??= this.#namesThatFit(ctx, palette);
    for (const city of this.named) this.drawName(ctx, palette, city, palette.muted);
  }

  #namesThatFit(ctx, palette) {
    const { labels } = this.map;
    const room = (this.width * this.height) / (ROOM_FOR_A_NAME * palette.textSize ** 2);
    const seen = [...labels.keys()].filter((city) => this.shows(city));
    if (seen.length > room && labels.every((label, k) => label === String(k + 1))) return [];
    const placed = [];
    setFont(ctx, palette, 0.8);
    for (const city of seen) {
      if (placed.length >= (seen.length < 0.7 * this.size ? 3 : 1) * room) break;
      const half = ctx.measureText(labels[city]).width / 2;
      const clear = (other) =>
        Math.abs(this.x[other.city] - this.x[city]) > other.half + half + 8 ||
        Math.abs(this.y[other.city] - this.y[city]) > 2.2 * palette.textSize;
      if (placed.every(clear)) placed.push({ city, half });
    }
    return placed.map(({ city }) => city);
  }

  drawName(ctx, palette, city, colour = palette.ink, scale = 0.8, weight = 400) {
    if (!this.shows(city)) return;
    const y = this.y[city] - 3 * this.unit - 2 - (scale - 0.35) * palette.textSize;
    this.label(ctx, palette, this.map.labels[city], [this.x[city], y], colour, scale, weight);
  }

  /** Words with a rim of the panel's colour, centred on a point but kept inside the panel. */
  label(ctx, palette, words, [x, y], colour, scale = 1, weight = 600) {
    setFont(ctx, palette, scale, weight);
    const half = ctx.measureText(words).width / 2 + 2;
    const at = [clamp(x, half, this.width - half), clamp(y, 8, this.height - 8)];
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle" });
    pen(ctx, palette.panel, 4 * scale, 0.88);
    ctx.strokeText(words, ...at);
    pen(ctx, colour, 1);
    ctx.fillText(words, ...at);
  }

  edge(ctx, i, j) {
    line(ctx, this.x[i], this.y[i], this.x[j], this.y[j]);
  }

  ring(ctx, city, radius) {
    return disc(ctx, this.x[city], this.y[city], radius);
  }

  /** Edge by edge, which a canvas draws much faster than one long path that crosses itself. */
  path(ctx, cities, closed = true) {
    for (let k = closed ? 0 : 1; k < cities.length; k++)
      this.edge(ctx, cities.at(k - 1), cities[k]);
  }

  /** @param {number[]} point @param {number} reach @param {(city: number) => boolean} isWanted */
  cityNear([x, y], reach, isWanted = () => true) {
    let nearest = null;
    for (let k = 0; k < this.size; k++) {
      const distance = Math.hypot(this.x[k] - x, this.y[k] - y);
      if (distance < reach && isWanted(k)) [nearest, reach] = [k, distance];
    }
    return nearest;
  }

  /** Of the edges in a flat list of city pairs, the nearest to the point, if any is near.
   * @param {number[]} point @param {ArrayLike<number>} pairs @param {(edge: number) => boolean} isDrawn */
  edgeNear([x, y], pairs, isDrawn = () => true) {
    let [nearest, reach] = [null, REACH];
    for (let k = 0; k < pairs.length; k += 2) {
      const [i, j] = [pairs[k], pairs[k + 1]];
      const [dx, dy] = [this.x[j] - this.x[i], this.y[j] - this.y[i]];
      const along = ((x - this.x[i]) * dx + (y - this.y[i]) * dy) / (dx * dx + dy * dy || 1);
      const share = clamp(along, 0, 1);
      const distance = Math.hypot(this.x[i] + share * dx - x, this.y[i] + share * dy - y);
      if (distance < reach && isDrawn(k / 2)) {
        [nearest, reach] = [[Math.min(i, j), Math.max(i, j)], distance];
      }
    }
    return nearest;
  }
}
