// The pressure at every node, from 0 to the highest now.

import { h, setText } from "../../core/dom.js";
import { number } from "../../core/format.js";
import { ramp } from "../../core/palette.js";
import { pen } from "../../core/surface.js";
import { DishPanel } from "./dish.js";

const PALEST = 20; // of 255, so that a node at pressure 0 still shows

export class PressurePanel extends DishPanel {
  constructor(lab) {
    super(lab, "pressure", "Pressure");
    this.bar = h("i.ramp");
    this.highest = h("span");
    this.about = h("span");
    this.legend.append(h("span.key", {}, "p = 0", this.bar, this.highest), this.about);
  }

  paint(ctx, frame, palette) {
    const { view } = this;
    const { kind, cell } = frame.map;
    const colours = ramp(palette, "slime");
    // With many food sources, most of the pressure is lost close to the first.
    const curve = frame.food.length > 2 ? 0.5 : 1;
    const levelOf = (share) => Math.round(PALEST + (255 - PALEST) * Math.max(share, 0) ** curve);
    const colourOf = (share) => `rgb(${colours.slice(4 * levelOf(share), 4 * levelOf(share) + 3)})`;
    if (kind !== "maze") this.paintGround(ctx, frame, palette);
    frame.pressure.forEach((share, node) => {
      const [x, y, side] = [view.x[node], view.y[node], view.scale * cell];
      pen(ctx, palette.muted, 0.7);
      ctx.fillStyle = colourOf(share);
      if (kind === "maze") return ctx.fillRect(x - side / 2, y - side / 2, side + 0.6, side + 0.6);
      view.ring(ctx, node, Math.max(0.3 * this.room, 2)).fill();
      if (this.room > 10) ctx.stroke();
      const words = `${frame.map.labels[node]}  ${(share * frame.highestPressure).toFixed(2)}`;
      if (kind === "five")
        view.label(
          ctx,
          palette,
          words,
          [x, y - 0.3 * this.room - 0.7 * palette.textSize],
          palette.ink,
        );
    });
    if (kind === "maze") this.paintGround(ctx, frame, palette);
    this.paintCuts(ctx, frame, palette);
    if (kind === "maze" && frame.food.length === 2) this.paintFood(ctx, frame, palette);
    this.bar.style.background = `linear-gradient(90deg, ${Array.from({ length: 21 }, (_, k) => colourOf(k / 20))})`;
    setText(this.highest, number(frame.highestPressure));
    const source = frame.map.labels[frame.food[0]];
    setText(
      this.about,
      frame.food.length === 2 ? "from exit to entrance" : `as ${source} feeds the rest`,
    );
  }
}
