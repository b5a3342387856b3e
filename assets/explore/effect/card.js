// The answer to a slider: its own picture, a measured number, and the average ant against the ghost.

/** @import { Effect } from "../../core/protocol.js" */

import { button, fill, h, iconButton, setExplained, setText } from "../../core/dom.js";
import { Surface } from "../../core/surface.js";
import { paintEffect } from "./pictures.js";

const VERDICTS = {
  same: "no change.",
  unclear: "too small to tell from one run.",
  better: "better.",
  worse: "worse.",
};

export class EffectCard {
  /** @type {Effect | null} As much as is known of the ghost on the timeline. */
  effect = null;
  wanted = 0;

  /** @param {import("../stage.js").Stage} stage */
  constructor(stage) {
    const { toolbox, options, host } = stage;
    this.stage = stage;
    this.surface = new Surface("The slider's effect, beside the ghost", () => this.paint());
    this.title = h("h2");
    this.direct = h("p");
    this.outcome = h("span");
    this.verdict = h("b");
    const leads = [
      toolbox.tools.compare && button("Side by side", () => toolbox.tools.compare.fork(true)),
      options.seeds && button("On 20 seeds", () => host.trigger("act", "seeds")),
    ];
    const close = iconButton("Close the answer", "close", () => (this.element.hidden = true));
    const outcome = h("p", {}, this.outcome, " ", this.verdict);
    this.words = h("div.tool", { role: "status", tabindex: 0 }, this.direct, outcome);
    this.element = h(
      "section.card.aside.effect",
      { hidden: true },
      h("header", {}, this.title, h("div.controls", {}, leads), close),
      h("div.halves", {}, this.surface.element, this.words),
    );
  }

  /** @param {import("../frames.js").WholeFrame} frame */
  update({ ghost }) {
    const { options, recording } = this.stage;
    const wanted = options.timeline && !options.recorded && !recording ? ghost : 0;
    if (wanted !== this.wanted && !wanted) this.#show(null);
    this.wanted = wanted;
    this.#fetch();
  }

  /** The server works in slices, between which the run plays on. */
  async #fetch() {
    if (this.fetching) return;
    this.fetching = true;
    while (this.wanted && !(this.effect?.number === this.wanted && this.effect.verdict)) {
      const effect = await this.stage.ask({ do: "effect" });
      if (!effect) this.#show(null);
      if (effect?.number !== this.wanted) break; // the next frame says what is wanted now
      this.#show(effect);
    }
    this.fetching = false;
  }

  open() {
    this.stage.toolbox.open(null);
    this.element.hidden = false;
  }

  /** @param {Effect | null} effect */
  #show(effect) {
    const { stage, element } = this;
    if (effect?.number !== this.effect?.number) element.hidden = !effect;
    if (effect && effect.number !== this.effect?.number) stage.layout.follow(effect.panel);
    this.effect = effect;
    stage.timelineStale = true;
    stage.wake();
    if (!effect) return element.removeAttribute("data-effect");
    element.dataset.effect = effect.name;
    element.setAttribute("aria-busy", !effect.verdict);
    setText(this.title, effect.title);
    setExplained(this.direct, effect.direct ?? "Playing both runs ahead…");
    setExplained(this.outcome, effect.outcome ?? "");
    fill(this.verdict, VERDICTS[effect.verdict]);
    this.verdict.className = effect.verdict ?? "";
    if (effect.verdict && stage.root.matches(".narrow"))
      this.words.scrollIntoView({ block: "nearest" });
    this.paint();
  }

  paint() {
    const { surface, effect, stage } = this;
    if (!surface.visible) return;
    surface.ctx.clearRect(0, 0, surface.width, surface.height);
    if (effect?.verdict) paintEffect(surface, stage.palette, effect, stage.frame.lanes[0]);
  }
}
