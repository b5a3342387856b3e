// NetworkX's shortest path or spanning tree, drawn over the slime's living tubes.

import { key, setText } from "../../core/dom.js";
import { clamp, pen } from "../../core/surface.js";
import { referenceName } from "../result.js";
import { DishPanel, tint } from "./dish.js";

export class ReferencePanel extends DishPanel {
  constructor(lab) {
    super(lab, "reference", "Shortest path");
  }

  paint(ctx, frame, palette) {
    const { concealed } = this.stage;
    const width = clamp(0.09 * this.room, 1.2, 6);
    this.paintGround(ctx, frame, palette);
    pen(ctx, tint(palette.slime, 0.38, palette), (frame.map.kind === "map" ? 2.2 : 3) * width);
    ctx.lineCap = "round";
    this.strokeTubes(ctx, (tube) => frame.living[tube]);
    pen(ctx, palette.accent, width);
    ctx.lineCap = "round";
    if (!concealed) this.strokeTubes(ctx, (tube) => frame.referenceTubes[tube]);
    this.paintCuts(ctx, frame, palette);
    this.paintFood(ctx, frame, palette);
    const name = referenceName(frame);
    setText(this.heading, frame.food.length === 2 ? name : "Minimum spanning tree");
    this.surface.canvas.ariaLabel = name;
    this.setLegend([concealed], () => [
      key("accent", "bold", concealed ? "hidden for now" : "by NetworkX"),
      key("slime", "wide", "living tubes: Q ≥ 1% of I₀"),
    ]);
  }
}
