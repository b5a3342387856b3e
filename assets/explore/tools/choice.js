// One ant at one city: the chance of each candidate under Eq 1 and under Eq 20.

import { extremes } from "../../core/chart.js";
import { fill, h, key, row, setText, table } from "../../core/dom.js";
import { number, percent } from "../../core/format.js";
import { drawAnt } from "../panels/ant_sprite.js";
import { pen } from "../../core/surface.js";
import { Stepper } from "./stepper.js";

const NAMED_LENDERS = 2;
const NAMED_CITIES = 6;

export class ChoiceInspector {
  constructor(stage) {
    this.stage = stage;
    const pickAnt = () =>
      this.ant.valueAsNumber >= 1 && stage.look({ ant: Math.floor(this.ant.value) - 1 });
    this.ant = h("input", { type: "number", min: 1, value: 1, oninput: pickAnt });
    this.hop = new Stepper("Cities visited", "city", (hop) => stage.look({ hop }));
    this.bar = h("div.row", {}, h("label", {}, "Ant ", this.ant), this.hop.element);
    this.summary = h("p");
    this.list = h("div.scroll.choices", {
      tabindex: 0,
      role: "group",
      "aria-label": "Candidate cities",
    });
    this.element = h("div.stack", {}, this.bar, this.summary, this.list);
  }

  get drawsOnMap() {
    return Boolean(this.choice);
  }

  update(choice, frame) {
    const { map, state } = frame.lanes.at(-1);
    this.choice = choice;
    this.bar.hidden = this.list.hidden = !choice;
    if (!choice)
      return setText(
        this.summary,
        "Press Step to send the ants out, then follow one of them here.",
      );
    const { labels } = map;
    this.#aim(map);
    this.ant.max = state.ants.count;
    this.hop.slider.max = labels.length - 2;
    this.focus = null;
    const rest = choice.count - choice.candidates.length;
    const sentences = [
      `At ${labels[choice.path.at(-1)]}, stop ${choice.hop + 1} of ${labels.length}, it went on to ${labels[choice.taken]}.`,
      choice.fallback && "Its near cities were all visited, so it took the best of the rest.",
      choice.whatIf && "The chances are for the sliders as they stand now.",
      rest > 0 && `${rest} less likely cities are not listed.`,
    ];
    setText(this.summary, sentences.filter(Boolean).join(" "));
    const own = choice.plugin ? [choice.plugin] : ["Fractional rule", "Borrows most from"];
    const headings = ["To", "τ / τmax", "η = 1/L", "Classic rule", ...own];
    fill(
      this.list,
      table(
        headings,
        choice.candidates.map((candidate) => this.#row(candidate, labels)),
      ),
    );
  }

  /** The close-up holds the ant and its likeliest cities, and moves only when it must. */
  #aim({ xy }) {
    const { path, taken, candidates } = this.choice;
    const cities = [
      path.at(-1),
      taken,
      ...candidates.slice(0, NAMED_CITIES).map(({ city }) => city),
    ];
    const spans = [0, 1].map((axis) =>
      extremes(0, cities.length - 1, (k) => xy[2 * cities[k] + axis]),
    );
    const side = 1.7 * Math.max(...spans.map(([low, high]) => high - low), 0.01);
    const fits = (old) =>
      spans.every((span, axis) => span.every((end) => Math.abs(end - old[axis]) < 0.43 * old[2]));
    if (this.closeUp && fits(this.closeUp) && side > 0.5 * this.closeUp[2]) return;
    this.closeUp = side < 1 ? [...spans.map(([low, high]) => (low + high) / 2), side] : null;
  }

  #row(candidate, labels) {
    const { city, tau, eta, eq1, eq20 } = candidate;
    const lenders = lendersOf(candidate);
    const names = lenders.slice(0, NAMED_LENDERS).map(([lender]) => labels[lender]);
    const loans = lenders.map(
      ([lender, weight, chance]) => `${labels[lender]}: ${number(weight)} × ${percent(chance)}`,
    );
    const focus = () => {
      this.focus = candidate;
      this.stage.wake();
    };
    const cells = [
      labels[city],
      number(tau, 2),
      number(eta, 2),
      bar(eq1, "muted"),
      bar(eq20, "ants"),
      ...(this.choice.plugin ? [] : [names.join(", ")]),
    ];
    const taken = city === this.choice.taken;
    return row(cells, {
      class: taken && "chosen",
      title: loans.join("\n"),
      tabindex: 0,
      onpointerenter: focus,
      onfocus: focus,
    });
  }

  legend() {
    const plugin = this.choice?.plugin;
    return [
      key("muted", "thin", "walked"),
      key("ants", "bold", `chance by ${plugin ?? "the fractional rule"}`),
      ...(plugin ? [] : [key("accent", "dashed", "lends weight")]),
    ];
  }

  overlay(ctx, { view }) {
    const { palette } = this.stage;
    const { path, taken, candidates } = this.choice;
    const here = path.at(-1);
    pen(ctx, palette.muted, 1.4 * view.unit, 0.8);
    view.path(ctx, path, false);
    for (const { city, eq20 } of candidates) {
      pen(ctx, palette.ants, Math.max(0.6, 10 * eq20 * view.unit), 0.35 + 0.65 * Math.sqrt(eq20));
      view.edge(ctx, here, city);
    }
    for (const { city } of candidates.slice(0, NAMED_CITIES))
      view.drawName(ctx, palette, city, palette.muted);
    const focus = this.focus ?? candidates.find(({ city }) => city === taken);
    if (focus) {
      for (const [lender, weight] of lendersOf(focus)) {
        pen(ctx, palette.accent, 0.8 + 2 * weight, 0.9, [3, 3]);
        view.edge(ctx, lender, focus.city);
      }
      pen(ctx, palette.accent, 2);
      view.ring(ctx, focus.city, 6).stroke();
      view.drawName(ctx, palette, focus.city);
    }
    drawAnt(ctx, view, palette, [here, taken, 0], palette.ink, 1.5);
  }
}

/** Largest loan first. */
function lendersOf({ city, lenders }) {
  return lenders
    .filter(([lender, weight]) => lender !== city && weight > 0)
    .sort((a, b) => b[1] * b[2] - a[1] * a[2]);
}

function bar(chance, colour) {
  const filled = h("i", { style: `width:${100 * chance}%;background:var(--${colour})` });
  return h("span.bar", {}, h("span", {}, percent(chance)), h("span.track", {}, filled));
}
