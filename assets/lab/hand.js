// Pointing at the dish, by mouse, finger or arrow keys, and what a click or Enter then does.

import { fill, h, setText } from "../stage/dom.js";
import { edgeName, length, number } from "../stage/format.js";

export const MODES = { cut: "Cut", entrance: "Entrance", exit: "Exit", food: "More food" };

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const TURNS = { PageUp: -1, PageDown: 1 };
const KEYS = "Arrow keys move the cursor, Page Up and Page Down visit every place in turn, and Enter acts.";
const REACH = 40;
const OFFSET = 16;

export const endsOf = (map, tube) => [map.tubes[2 * tube], map.tubes[2 * tube + 1]];

export class Hand {
  constructor(lab) {
    Object.assign(this, { lab, mode: "cut", target: null });
    this.tooltip = h("div.tooltip", { hidden: true });
    this.voice = h("div.voice", { "aria-live": "polite" });
  }

  /** What the stage's panels highlight. */
  get hover() {
    const { tube } = this.target ?? {};
    return tube == null ? null : { edge: endsOf(this.lab.frame.map, tube) };
  }

  setMode(mode) {
    this.mode = mode;
    this.cursor = null;
    this.#point(null);
  }

  watch(panel) {
    const { element } = panel.surface;
    const on = (type, handle) => element.addEventListener(type, (event) => panel.view && handle(event));
    const under = (event) => this.#targetAt(panel, panel.surface.pointOf(event));
    on("pointermove", (event) => this.#point(under(event), panel));
    on("pointerleave", () => this.#point(null));
    if (panel.name !== "slime") return;
    on("click", (event) => this.#act(under(event)));
    on("keydown", (event) => this.#key(event, panel));
    on("focus", () => element.matches(":focus-visible") && this.#moveCursor(this.cursor ?? this.#firstCursor(), panel));
    on("blur", () => this.#point(null));
    Object.assign(element, { tabIndex: 0, role: "application", ariaLabel: `The dish. ${KEYS}` });
  }

  /** Called for every frame, so that the numbers stay those on screen. */
  follow(isNewDish) {
    if (isNewDish) this.cursor = this.target = null;
    this.#point(this.target, this.panel);
  }

  #takesTubes(panel) {
    return panel.name === "reference" || (panel.name === "slime" && this.mode === "cut");
  }

  #target(panel, index) {
    return this.#takesTubes(panel) ? { tube: index } : { node: index };
  }

  /** Where each thing that can be pointed at is drawn. */
  #places(panel) {
    const { map } = panel.view;
    const things = this.#takesTubes(panel) ? map.lengths : map.labels;
    return things.map((_, index) => placeOf(panel.view, this.#target(panel, index)));
  }

  #targetAt(panel, point) {
    const { view } = panel;
    if (this.#takesTubes(panel) && view.map.kind !== "maze") {
      const { living, open } = this.lab.frame;
      const edge = view.edgeNear(point, view.map.tubes, (e) => living[e] || !open[e]) ?? view.edgeNear(point, view.map.tubes);
      if (edge) return { tube: view.map.lengths.findIndex((_, e) => String(endsOf(view.map, e)) === String(edge)) };
    }
    const index = least(this.#places(panel), ([x, y]) => Math.hypot(x - point[0], y - point[1]), REACH);
    return index == null ? null : this.#target(panel, index);
  }

  #firstCursor() {
    const { flux, food } = this.lab.frame;
    return this.mode === "cut" ? least([...flux], (value) => -value) : food[this.mode === "exit" ? 1 : 0];
  }

  async #key(event, panel) {
    const { key } = event;
    if (!(key in DIRECTIONS || key in TURNS || key === "Enter" || key === " ")) return;
    event.preventDefault();
    const places = this.#places(panel);
    let cursor = this.cursor ?? this.#firstCursor();
    if (key in DIRECTIONS) cursor = nextAlong(places, cursor, DIRECTIONS[key]) ?? cursor;
    else if (key in TURNS) cursor = (cursor + TURNS[key] + places.length) % places.length;
    else if (!(await this.#act(this.#target(panel, cursor)))?.frame || !this.target) return;
    else cursor = this.cursor ?? cursor;
    this.#moveCursor(cursor, panel);
  }

  #moveCursor(cursor, panel) {
    this.cursor = cursor;
    this.#point(this.#target(panel, cursor), panel);
    const [title, rows] = this.#description();
    setText(this.voice, [title, ...rows.map((cells) => cells.join(" "))].join(". "));
  }

  #act(target) {
    if (!target) return null;
    const onTube = this.lab.frame.open[target.tube] ? "cut" : "mend";
    return this.lab.change({ do: this.mode === "cut" ? onTube : this.mode, ...target });
  }

  #point(target, panel) {
    Object.assign(this, { target, panel });
    this.tooltip.hidden = !target;
    this.lab.wake();
    if (!target || !panel.view) return;
    const [title, rows] = this.#description();
    fill(this.tooltip, h("b", {}, title), rows.flat().map((text) => h("span", {}, text)));
    const [root, box] = [this.lab.root, panel.surface.element].map((each) => each.getBoundingClientRect());
    const [x, y] = placeOf(panel.view, target);
    const { offsetWidth, style } = this.tooltip;
    style.left = `${Math.max(0, Math.min(box.left - root.left + x + OFFSET, root.width - offsetWidth))}px`;
    style.top = `${box.top - root.top + y + OFFSET}px`;
  }

  #description() {
    const { frame } = this.lab;
    const { map } = frame;
    const { tube, node } = this.target;
    if (tube == null) {
      const pressure = ["Pressure p", number(frame.pressure[node] * frame.highestPressure)];
      return [map.labels[node] + (frame.food.includes(node) ? " (food)" : ""), [pressure]];
    }
    const rows = [["Length L", length(map.lengths[tube], map)]];
    if (frame.open[tube]) rows.push(["Conductivity D", number(frame.conductivity[tube])], ["Flux Q", fluxText(frame.flux[tube])]);
    return [edgeName(endsOf(map, tube), map) + (frame.open[tube] ? "" : " (cut)"), rows];
  }
}

/** A dead end's flux is rounding error. */
const fluxText = (flux) => number(flux < 1e-9 ? 0 : flux);

export function placeOf(view, { tube, node }) {
  const [i, j] = tube == null ? [node, node] : endsOf(view.map, tube);
  return [(view.x[i] + view.x[j]) / 2, (view.y[i] + view.y[j]) / 2];
}

/** The index of the item with the least score below `limit`, or null. */
function least(items, score, limit = Infinity) {
  let best = null;
  items.forEach((item, index) => {
    const value = score(item);
    if (value < limit) [best, limit] = [index, value];
  });
  return best;
}

function nextAlong(places, from, [right, down]) {
  return least(places, ([x, y]) => {
    const [dx, dy] = [x - places[from][0], y - places[from][1]];
    const ahead = dx * right + dy * down;
    return ahead > 0.5 ? ahead + 2 * Math.abs(dx * down - dy * right) : Infinity;
  });
}
