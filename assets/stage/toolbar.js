// The transport buttons, the speed, and where the run stands.

import { button, fill, h, icon, iconButton, setText } from "./dom.js";
import { gap, length, number } from "./format.js";
import { SPEEDS, speedText } from "./playback.js";

export class Toolbar {
  constructor(stage) {
    const { playback, options } = stage;
    this.stage = stage;
    this.play = button("Play", () => playback.toggle(), { kind: ".primary" });
    this.step = button("Step", () => playback.step(), { picture: "step" });
    const reset = button("Reset", () => stage.reset(), { picture: "reset" });
    this.speed = h("input", {
      type: "range",
      min: options.recorded ? SPEEDS.indexOf(1) : 0,
      max: SPEEDS.length - 1,
      value: SPEEDS.findIndex((speed) => speed >= playback.speed),
      "aria-label": "Speed",
      oninput: () => playback.setSpeed(SPEEDS[this.speed.value]),
    });
    this.speedText = h("span.speed-text");
    [this.time, this.best, this.gap] = [h("b"), h("b"), h("span.gap")];
    this.score = h("span", {}, "best ", this.best, " ", this.gap);
    this.undo = iconButton("Undo", "undo", () => stage.undo());
    this.undo.hidden = Boolean(options.recorded);
    const title = "The link restores the map, the parameters, the seed and every change";
    const shares = options.address && options.tools.includes("share");
    this.element = h(
      "div.toolbar",
      {},
      h("div.group", {}, this.play, this.step, reset),
      h("div.group.speed", {}, this.speed, this.speedText),
      h("div.readout", {}, h("span", {}, "t = ", this.time), this.score),
      h(
        "div.group",
        {},
        this.undo,
        shares &&
          button("Copy link", () => stage.toolbox.tools.share.copyLink(), {
            picture: "link",
            title,
            kind: ".quiet",
          }),
        button("Present", () => stage.presenter.toggle(), { picture: "present", kind: ".quiet" }),
      ),
    );
  }

  update() {
    const { frame, playback, options } = this.stage;
    const again = options.recorded ? "Replay" : "Continue";
    const label = playback.playing ? "Pause" : playback.finished ? again : "Play";
    if (this.label !== label)
      fill(this.play, icon(playback.playing ? "pause" : "play"), h("span", {}, label));
    this.label = label;
    setText(this.speedText, speedText(playback.speed));
    this.speed.setAttribute("aria-valuetext", speedText(playback.speed));
    this.undo.disabled = !frame?.canUndo;
    this.play.disabled = this.step.disabled = !frame || (frame.ready && !frame.lanes[0].state);
    const { state, map } = frame?.lanes.at(-1) ?? {};
    setText(this.time, frame ? `${number(frame.t)} / ${number(frame.end)}` : "0");
    if (playback.walking) return; // the score waits for the ants to finish
    this.score.hidden = state?.bestLength == null || frame.lanes.length > 1;
    if (!frame) return;
    setText(this.best, length(state?.bestLength, map));
    setText(this.gap, gap(state?.bestLength, map));
  }
}
