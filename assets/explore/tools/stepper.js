// A slider with a button at each end, for going through something one step at a time.

import { h, iconButton } from "../../core/dom.js";

export class Stepper {
  constructor(label, thing, onchange) {
    this.slider = h("input.grow", {
      type: "range",
      min: 0,
      value: 0,
      "aria-label": label,
      oninput: () => onchange(this.value),
    });
    const move = (by) => () => {
      this.slider.value = this.value + by;
      onchange(this.value);
    };
    const [back, forward] = [
      iconButton(`Previous ${thing}`, "back", move(-1)),
      iconButton(`Next ${thing}`, "forward", move(1)),
    ];
    this.element = h("div.row.grow", {}, back, this.slider, forward);
  }

  get value() {
    return Number(this.slider.value);
  }
}
