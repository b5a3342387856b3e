// Local search on one ant's tour, a real move at a time.

import { h, setText } from "../../core/dom.js";
import { describeMove, drawMove, moveLegend } from "../panels/walk.js";
import { Stepper } from "./stepper.js";

export class MovesInspector {
  constructor(stage) {
    this.stage = stage;
    this.stepper = new Stepper("Moves made", "move", () => this.#describe());
    this.bar = h("div.row", {}, this.stepper.element);
    this.summary = h("p.headline", { role: "status" });
    this.note = h("p.note");
    this.element = h("div.stack", {}, this.bar, this.summary, this.note);
  }

  get drawsOnMap() {
    return Boolean(this.ants?.moves);
  }

  update(_, frame) {
    const { state, map } = frame.lanes.at(-1);
    const which = `${frame.t} ${state?.ants?.leaderLengths}`;
    if (which !== this.which) this.stepper.slider.value = 0;
    this.which = which;
    this.map = map;
    this.ants = state?.ants;
    this.bar.hidden = !this.ants?.moves.numbers.length;
    this.stepper.slider.max = this.ants?.moves.numbers.length ?? 0;
    this.#describe();
  }

  #describe() {
    const { ants, map } = this;
    if (!ants) {
      setText(this.note, "");
      return setText(
        this.summary,
        "Press Step to send the ants out, then untangle one of their tours here.",
      );
    }
    const { title, now, gain, swapped } = describeMove(ants, this.stepper.value, map);
    setText(
      this.summary,
      gain ? `${title}: ${swapped} edges swapped, ${gain} shorter, now ${now}` : `${title}: ${now}`,
    );
    const search =
      ants.localSearch === "none"
        ? "Local search is off"
        : `${ants.localSearch} finds nothing to improve`;
    const about = `The ${ants.localSearch} moves made on the tour that came out shortest in this iteration.`;
    setText(
      this.note,
      ants.moves.numbers.length ? about : `${search}, so the tour stays as built.`,
    );
    this.stage.wake();
  }

  legend() {
    return moveLegend();
  }

  overlay(ctx, { view }) {
    drawMove(ctx, view, this.stage.palette, this.ants, this.stepper.value);
  }
}
