// The slime's tubes, and the flux that streams in them.

import { h, key, setText } from "../../core/dom.js";
import { pen } from "../../core/surface.js";
import { MOST_STREAMS, THINNEST, busiest, paintTubes, tubeWidth } from "../../core/tubes.js";
import { LanePanel } from "./lane_panel.js";

const FLOWS_FROM = 0.15;
const DOT_SPACING = 22;
const DOT = "#fff6dc";

export class SlimePanel extends LanePanel {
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

  paint(ctx, { state }, palette) {
    const { view } = this;
    const off = state?.slime === "off";
    setText(this.caption, !off && state?.slimeIgnored ? "σ = 0: the ants ignore it" : "");
    this.streams = [];
    if (state && !off) {
      paintTubes(ctx, view, palette, state.tubes, state.conductivity);
      this.streams = busiest(state.flux, (e) => state.flux[e] >= FLOWS_FROM);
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
          const [x, y] = [view.x[i] + share * dx, view.y[i] + share * dy];
          ctx.fillRect(x - size / 2, y - size / 2, size, size);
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
