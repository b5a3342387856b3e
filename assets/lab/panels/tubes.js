// The tubes and the flux in them. This is the panel that takes cuts and food.

import { h, key, segments, setText } from "../../stage/dom.js";
import { paintTubes, tubeWidth } from "../../stage/panels/slime.js";
import { clamp, disc, pen } from "../../stage/surface.js";
import { MODES, endsOf, placeOf } from "../hand.js";
import { DishPanel } from "./dish.js";

const THICKEST = 25; // a conductivity; any wider, a tube would cover the walls beside it
const MOST_STREAMS = 500;
const MOST_NAMED = 12;
const HINTS = {
  cut: "Click a tube to cut or mend it",
  entrance: "Click where the flow comes in",
  exit: "Click where the flow goes out",
  food: "Click to add or take away food",
};

export class TubesPanel extends DishPanel {
  constructor(lab) {
    super(lab, "slime", "Slime tubes");
    const hint = h("span.note.hint", {}, HINTS.cut);
    const choose = (mode) => {
      lab.pointer.setMode(mode);
      setText(hint, HINTS[mode]);
    };
    this.controls.append(hint, segments("What a click does", MODES, "cut", choose));
    this.travelled = [];
  }

  paintDish(ctx, frame, palette) {
    const { map } = frame;
    // The stage's scale, but magnified to the room that the lab has.
    this.lens = Object.create(this.view, { unit: { value: (map.kind === "map" ? 0.055 : 0.115) * this.room } });
    this.paintGround(ctx, frame, palette);
    paintTubes(ctx, this.lens, palette, map.tubes, frame.conductivity.map((value) => Math.min(value, THICKEST)));
    if (map.kind === "map") this.view.drawCities(ctx, palette, 0.75);
    this.streams = [...frame.flux.keys()]
      .filter((tube) => frame.living[tube])
      .sort((a, b) => frame.flux[b] - frame.flux[a])
      .slice(0, MOST_STREAMS);
    const sample = (value, text) => key("slime", "bold", text, tubeWidth(value, this.lens));
    this.setLegend([this.lens.unit], () => [
      sample(0.1, "conductivity D = 0.1"),
      sample(1, "1"),
      sample(4, "4"),
      key("slime", "dotted", "flux Q"),
      key("accent", "spot", "food"),
      h("span.key", {}, h("b", { "aria-hidden": "true" }, "✕"), "cut"),
    ]);
  }

  animate(ctx, moved) {
    const { lane: frame, stage } = this;
    this.#stream(ctx, frame, moved);
    this.paintCuts(ctx, frame, stage.palette);
    if (frame.map.kind === "five") this.#annotate(ctx, frame, stage.palette);
    else this.paintFood(ctx, frame, stage.palette);
    this.#nameFood(ctx, frame, stage.palette);
    super.animate(ctx);
  }

  /** Dots run downhill. The flux of many pairs has no one direction, so there they run both ways. */
  #stream(ctx, { map, flux, forward, conductivity, food }, moved) {
    const { view, room } = this;
    const spacing = clamp(0.4 * room, 12, 24);
    for (const tube of this.streams) {
      const [i, j] = forward[tube] ? endsOf(map, tube) : endsOf(map, tube).reverse();
      const [dx, dy] = [view.x[j] - view.x[i], view.y[j] - view.y[i]];
      const span = Math.hypot(dx, dy);
      const count = Math.max(1, Math.round(span / spacing));
      const pace = 2.2 * Math.sqrt(Math.min(flux[tube], 6));
      const phase = (this.travelled[tube] = ((this.travelled[tube] ?? 0.5) + pace * moved) % 1);
      const radius = clamp(0.16 * tubeWidth(conductivity[tube], this.lens), 0.7, 2.6);
      pen(ctx, this.stage.palette.dark ? "#fff6dc" : "#4a2c00", 1, clamp(2 * Math.sqrt(flux[tube]), 0.3, 0.9));
      for (let dot = 0; dot < count; dot++) {
        const along = (dot + phase) / count;
        for (const share of food.length > 2 ? [along, 1 - along] : [along]) {
          const [x, y] = [view.x[i] + share * dx, view.y[i] + share * dy];
          if (radius > 1.3) disc(ctx, x, y, radius).fill();
          else ctx.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
        }
      }
    }
  }

  /** The five-node network has room for every number of Eq 4. */
  #annotate(ctx, frame, palette) {
    const { view } = this;
    const em = palette.textSize;
    frame.map.lengths.forEach((length, tube) => {
      const [x, y] = placeOf(view, { tube });
      const lines = frame.open[tube] ? [`L ${length}   D ${frame.conductivity[tube].toFixed(2)}`, `Q ${frame.flux[tube].toFixed(2)}`] : [`L ${length}`];
      const [i, j] = endsOf(frame.map, tube);
      const isLevel = Math.abs(view.y[i] - view.y[j]) < 0.85 * Math.abs(view.x[i] - view.x[j]);
      const top = y + (frame.open[tube] && !(isLevel && y > view.height / 2) ? -0.55 : 1.7) * em;
      lines.forEach((words, k) => this.label(ctx, words, [x, top + 1.1 * em * k], palette.ink, 0.95, k ? 700 : 400));
    });
    frame.map.labels.forEach((name, node) => {
      pen(ctx, frame.food.includes(node) ? palette.accent : palette.muted, 1);
      view.ring(ctx, node, em).fill();
      ctx.fillStyle = palette.page;
      ctx.font = `700 ${1.1 * em}px ${palette.font}`;
      ctx.fillText(name, view.x[node], view.y[node] + 1);
    });
  }

  #nameFood(ctx, { food, map }, palette) {
    if (food.length > MOST_NAMED) return;
    const lift = (map.kind === "five" ? palette.textSize : 0.24 * this.room) + 0.7 * palette.textSize;
    food.forEach((node, k) => {
      const role = food.length === 2 && ["Entrance", "Exit"][k];
      const words = [role, map.kind === "map" && map.labels[node]].filter(Boolean).join(": ");
      const y = this.view.y[node];
      if (words) this.label(ctx, words, [this.view.x[node], y > lift + 8 ? y - lift : y + lift], palette.accent);
    });
  }
}
