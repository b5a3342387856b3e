// Play, Step and Reset, the speed, and where the slime stands.

import { button, fill, h, icon, iconButton, setText } from "../stage/dom.js";
import { number } from "../stage/format.js";
import { SPEEDS, speedText } from "../stage/playback.js";

const STEADY_SPEEDS = SPEEDS.filter((speed) => speed >= 1);

export class Transport {
  constructor(lab) {
    const { playback } = (this.lab = lab);
    this.buttons = [
      button("Play", () => playback.toggle(), { kind: ".primary" }),
      button("Step", () => playback.step(), { picture: "step" }),
      button("Reset", () => lab.reset(), { picture: "reset" }),
    ];
    const oninput = ({ target }) => playback.setSpeed(STEADY_SPEEDS[target.value]);
    const value = STEADY_SPEEDS.indexOf(playback.speed);
    this.speed = h("input", {
      type: "range",
      max: STEADY_SPEEDS.length - 1,
      value,
      "aria-label": "Speed",
      oninput,
    });
    [this.pace, this.time, this.living, this.state] = [
      h("span.speed-text"),
      h("b"),
      h("b"),
      h("span.gap"),
    ];
    this.undo = iconButton("Undo", "undo", () => lab.undo());
    const present = button("Present", () => lab.presenter.toggle(), {
      picture: "present",
      kind: ".quiet",
    });
    this.element = h(
      "div.toolbar",
      {},
      h("div.group", {}, this.buttons),
      h("div.group.speed", {}, this.speed, this.pace),
      h(
        "div.readout",
        {},
        h("span", {}, "t = ", this.time, " ", this.state),
        h("span", {}, "living tubes ", this.living),
      ),
      h("div.group", {}, this.undo, present),
    );
  }

  update(frame) {
    const { playing, speed } = this.lab.playback;
    const [play] = this.buttons;
    const label = playing ? "Pause" : "Play";
    if (this.label !== label) fill(play, icon(label.toLowerCase()), h("span", {}, label));
    this.label = label;
    for (const each of this.buttons) each.disabled = !frame;
    this.undo.setAttribute("aria-disabled", !frame?.canUndo);
    setText(this.pace, speedText(speed));
    this.speed.setAttribute("aria-valuetext", speedText(speed));
    if (!frame) return;
    setText(this.time, number(frame.t));
    setText(this.state, frame.settled ? "settled" : "");
    setText(
      this.living,
      `${number(frame.living.filter(Boolean).length)} of ${number(frame.living.length)}`,
    );
  }
}
