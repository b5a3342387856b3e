// Local search on one ant's tour, a real move at a time.

import { h, setExplained, setText } from "../../core/dom.js";
import { edgeName } from "../../core/format.js";
import { describeMove, drawMove, moveLegend } from "../panels/walk.js";
import { Stepper } from "./stepper.js";

const NAMED_EDGES = 3;
const NOT_YET = "Press Step to send the ants out, then untangle one of their tours here.";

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
    return Boolean(this.moves);
  }

  update(_, frame) {
    const { state, map } = frame.lanes.at(-1);
    const moves = state?.finalPolish ?? state?.ants?.moves;
    const which = `${frame.t} ${moves?.lengths}`;
    if (which !== this.which) this.stepper.slider.value = 0;
    this.which = which;
    this.map = map;
    this.moves = moves;
    this.bar.hidden = !(moves?.numbers.length > 1);
    this.stepper.slider.max = (moves?.numbers.length ?? 1) - 1;
    setExplained(this.note, moves ? noteOn(state, moves) : "");
    this.#describe();
  }

  #describe() {
    const { moves, map } = this;
    if (!moves) return setText(this.summary, NOT_YET);
    const { title, now, gain, cut } = describeMove(moves, this.stepper.value, map);
    const named = cut?.length <= NAMED_EDGES && cut.map((edge) => edgeName(edge, map)).join(", ");
    const swap = named ? `cuts ${named}.` : `swaps ${cut?.length} edges.`;
    setText(
      this.summary,
      gain ? `${title} ${swap} ${gain} shorter, now ${now}` : `${title}: ${now}`,
    );
    this.stage.wake();
  }

  legend() {
    return moveLegend();
  }

  overlay(ctx, { view }) {
    const { palette } = this.stage;
    const added = drawMove(ctx, view, palette, this.moves, this.stepper.value);
    if (added.length > NAMED_EDGES) return;
    for (const city of new Set(added.flat())) view.drawName(ctx, palette, city);
  }
}

function noteOn({ finalPolish, ants }, { search, numbers }) {
  if (finalPolish) return `The ${search} moves of the final polish, made on the best tour.`;
  if (numbers.length > 1)
    return `The ${search} moves made on the tour that came out shortest in this iteration.`;
  if (search === "none") return "Local search is off, so the tour stays as built.";
  if (ants.polishedCount) return `${search} finds nothing to improve, so the tour stays as built.`;
  return "No tour is polished in this iteration. Go to the end of the run for the final polish.";
}
