// One-click experiments, under the tubes.

import { button, h, setText, showCredit } from "../core/dom.js";

const PLANS = {
  ends: ["Two", "Start again with one entrance and one exit"],
  several: ["Ten", "Start again with ten food sources, far apart"],
  all: ["Everywhere", "Start again with as many food sources as this network takes"],
};

export class Strip {
  constructor(lab) {
    const action = (label, message, title) => button(label, () => lab.change(message), { title });
    this.mend = action("Mend all", { do: "mend", tube: null });
    this.plans = Object.entries(PLANS).map(([plan, [label, title]]) =>
      action(label, { do: "plan", plan }, title),
    );
    this.credit = h("span.credit");
    this.element = h(
      "div.tool-strip",
      {},
      action(
        "Cut the busiest tube",
        { do: "cut", tube: null },
        "Of those that the flow can get round",
      ),
      this.mend,
      h(
        "div.group",
        { role: "group", "aria-label": "Food sources" },
        h("span.note", {}, "Food"),
        this.plans,
      ),
      this.credit,
    );
  }

  update(frame) {
    // Not `disabled`, which would drop the keyboard's focus as soon as it is pressed.
    this.mend.setAttribute("aria-disabled", !frame?.open.includes(0));
    const { labels = [], mostFood = 0 } = frame?.map ?? {};
    this.plans[1].hidden = labels.length <= 10;
    setText(
      this.plans[2].firstChild,
      labels.length > mostFood ? `Most (${mostFood})` : "Everywhere",
    );
    showCredit(this.credit, frame?.map);
  }
}
