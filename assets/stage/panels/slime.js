// The slime's tubes, on a fixed scale so that μ and γ show.

import { h, key, setText } from "../dom.js";
import { pen } from "../surface.js";
import { Panel } from "./panel.js";

const WIDEST = 14;
const THINNEST = 0.12;
const GLOWS_FROM = 1.6;
const FLOWS_FROM = 0.15;
const MOST_STREAMS = 500;
const DOT_SPACING = 22;
const GLOW = "#f5b82e";
const DOT = "#fff6dc";

/** A tube's width in pixels: it depends on its conductivity and the panel's size alone. */
export function tubeWidth(conductivity, view) {
  return view.unit * Math.min(1.15 * Math.sqrt(conductivity), WIDEST);
}

/** `tubes` is a flat list of city pairs. */
export function paintTubes(ctx, view, palette, tubes, conductivity) {
  const widths = conductivity.map((value) => tubeWidth(value, view));
  const each = (from, draw) =>
    widths.forEach((width, e) => {
      if (width < from) return;
      draw(width);
      view.edge(ctx, tubes[2 * e], tubes[2 * e + 1]);
    });
  pen(ctx, GLOW, 1, palette.dark ? 0.13 : 0.22);
  ctx.lineCap = "round";
  each(GLOWS_FROM * view.unit, (width) => (ctx.lineWidth = 2.4 * width));
  ctx.strokeStyle = palette.slime;
  each(THINNEST, (width) => {
    ctx.lineWidth = Math.max(width, 0.6);
    ctx.lineCap = width > 3 ? "round" : "butt";
    ctx.globalAlpha = Math.min(0.95, 0.12 + (0.36 * width) / view.unit);
  });
}

export class SlimePanel extends Panel {
  constructor(stage, laneNumber) {
    super(stage, laneNumber, "slime", "Slime tubes");
    this.streams = [];
    this.travelled = new Float32Array(0);
  }

  show(lane, fadeSeconds, jumped) {
    const count = lane.state?.flux.length ?? 0;
    if (jumped || count !== this.travelled.length) {
      this.travelled = Float32Array.from({ length: count }, (_, e) => (7.3 * e) % DOT_SPACING);
    }
    super.show(lane, fadeSeconds);
  }

  paint(ctx, state, palette) {
    const { view } = this;
    const off = state?.slime === "off";
    setText(this.caption, !off && state?.slimeIgnored ? "σ = 0: the ants ignore it" : "");
    this.streams = [];
    if (state && !off) {
      paintTubes(ctx, view, palette, state.tubes, state.conductivity);
      this.streams = [...state.flux.keys()]
        .filter((e) => state.flux[e] >= FLOWS_FROM)
        .sort((a, b) => state.flux[b] - state.flux[a])
        .slice(0, MOST_STREAMS);
    }
    view.drawCities(ctx, palette, 0.85);
    const flow = this.streams.length === MOST_STREAMS ? `flux, busiest ${MOST_STREAMS}` : "flux Q";
    this.setLegend([off, view.unit, flow], () => {
      if (off) return h("span", {}, "The slime is switched off.");
      const sample = (value, text) => key("slime", "bold", text, tubeWidth(value, view));
      return [sample(1, "conductivity D = 1"), sample(10, "10"), key("slime", "dotted", flow)];
    });
  }

  /** The flux of all pairs has no one direction, so its dots stream both ways. */
  animate(ctx, moved) {
    const { view } = this;
    const { tubes, flux, conductivity } = this.lane.state ?? {};
    pen(ctx, DOT, 1, 0.85);
    for (const e of this.streams) {
      const [i, j] = [tubes[2 * e], tubes[2 * e + 1]];
      const [dx, dy] = [view.x[j] - view.x[i], view.y[j] - view.y[i]];
      const span = Math.hypot(dx, dy);
      const size = Math.min(0.8 + 0.28 * tubeWidth(conductivity[e], view), 3);
      this.travelled[e] = (this.travelled[e] + 16 * Math.sqrt(flux[e]) * moved) % DOT_SPACING;
      for (let along = this.travelled[e]; along < span; along += DOT_SPACING) {
        for (const share of [along / span, 1 - along / span]) {
          ctx.fillRect(
            view.x[i] + share * dx - size / 2,
            view.y[i] + share * dy - size / 2,
            size,
            size,
          );
        }
      }
    }
  }

  edgeAt(point) {
    const { state } = this.lane;
    if (!state || state.slime === "off") return null;
    const isDrawn = (e) => tubeWidth(state.conductivity[e], this.view) >= THINNEST;
    return this.view.edgeNear(point, state.tubes, isDrawn);
  }
}
