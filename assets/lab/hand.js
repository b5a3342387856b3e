// Pointing at the dish, by mouse, finger or arrow keys, and what a click or Enter then does.

import { fill, h, setText } from "../stage/dom.js";
import { edgeName, length, number } from "../stage/format.js";

export const MODES = { cut: "Cut", entrance: "Entrance", exit: "Exit", food: "More food" };

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const TURNS = { PageUp: -1, PageDown: 1 };
const KEYS =
  "Arrow keys move the cursor, Page Up and Page Down visit every place in turn, and Enter acts.";
const REACH = 40;
const OFFSET = 16;

export const endsOf = (map, tube) => [map.tubes[2 * tube], map.tubes[2 * tube + 1]];

export class Hand {
  constructor(lab, mode) {
    Object.assign(this, { lab, mode, target: null });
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
    const on = (type, handle) =>
      element.addEventListener(type, (event) => panel.prepareView() && handle(event));
    const under = (event) => this.#targetAt(panel, panel.surface.pointOf(event));
    on("pointermove", (event) => this.#point(under(event), panel));
    on("pointerleave", () => this.#point(null));
    on("click", (event) =>
      this.#act(this.#targetAt(panel, panel.surface.pointOf(event), this.mode === "cut")),
    );
    on("mousedown", (event) => {
      // After a click the arrow keys should step the slime, and not move a cursor.
      event.preventDefault();
      this.lab.root.focus({ preventScroll: true });
    });
    if (panel.name !== "slime") return;
    on("keydown", (event) => this.#key(event, panel));
    on(
      "focus",
      () =>
        element.matches(":focus-visible") &&
        this.#moveCursor(this.cursor ?? this.#firstCursor(), panel),
    );
    on("blur", () => this.#point(null));
    Object.assign(element, { tabIndex: 0, role: "application", ariaLabel: `The dish. ${KEYS}` });
  }

  /** Called for every frame, so that the numbers stay those on screen. */
  follow(isNewDish) {
    if (isNewDish) this.cursor = this.target = null;
    if (this.target || isNewDish) this.#point(this.target, this.panel);
  }

  #takesTubes(panel) {
    return panel.name !== "pressure" && this.mode === "cut";
  }

  #target(index, isTube = this.mode === "cut") {
    return isTube ? { tube: index } : { node: index };
  }

  /** Where each thing that can be pointed at is drawn. */
  #places(view, isTube = this.mode === "cut") {
    const things = isTube ? view.map.lengths : view.map.labels;
    return things.map((_, index) => placeOf(view, this.#target(index, isTube)));
  }

  #targetAt(panel, point, isTube = this.#takesTubes(panel)) {
    const { view } = panel;
    if (isTube && view.map.kind !== "maze") {
      const { living, open } = this.lab.frame;
      const edge =
        view.edgeNear(point, view.map.tubes, (e) => living[e] || !open[e]) ??
        view.edgeNear(point, view.map.tubes);
      const { tubes, lengths } = view.map;
      if (edge)
        return {
          tube: lengths.findIndex(
            (_, e) => tubes[2 * e] === edge[0] && tubes[2 * e + 1] === edge[1],
          ),
        };
    }
    const index = least(
      this.#places(view, isTube),
      ([x, y]) => Math.hypot(x - point[0], y - point[1]),
      REACH,
    );
    return index == null ? null : this.#target(index, isTube);
  }

  #firstCursor() {
    const { flux, food } = this.lab.frame;
    return this.mode === "cut"
      ? least([...flux], (value) => -value)
      : food[this.mode === "exit" ? 1 : 0];
  }

  async #key(event, panel) {
    const { key } = event;
    if (!(key in DIRECTIONS || key in TURNS || key === "Enter")) return;
    event.preventDefault();
    const places = this.#places(panel.view);
    let cursor = this.cursor ?? this.#firstCursor();
    if (key === "Enter") await this.#act(this.#target(cursor));
    else if (key in DIRECTIONS) cursor = nextAlong(places, cursor, DIRECTIONS[key]) ?? cursor;
    else cursor = (cursor + TURNS[key] + places.length) % places.length;
    if (key !== "Enter") this.#moveCursor(cursor, panel);
    else if (this.target) this.#speak();
  }

  #moveCursor(cursor, panel) {
    this.cursor = cursor;
    this.#point(this.#target(cursor), panel);
    this.#speak();
  }

  #speak() {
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
    if (!target || !panel.prepareView()) return;
    const [title, rows] = this.#description();
    fill(
      this.tooltip,
      h("b", {}, title),
      rows.flat().map((text) => h("span", {}, text)),
    );
    const [root, box] = [this.lab.root, panel.surface.element].map((each) =>
      each.getBoundingClientRect(),
    );
    const [x, y] = placeOf(panel.view, target);
    const { offsetWidth, offsetHeight, style } = this.tooltip;
    style.left = `${Math.max(0, Math.min(box.left - root.left + x + OFFSET, root.width - offsetWidth))}px`;
    const below = box.top - root.top + y + OFFSET;
    style.top = `${below + offsetHeight > root.height ? below - offsetHeight - 2 * OFFSET : below}px`;
  }

  #description() {
    const { frame } = this.lab;
    const { map } = frame;
    const { tube, node } = this.target;
    if (tube == null) {
      const rows = [
        ["Pressure p", number(frame.pressure[node] * frame.highestPressure)],
        ["Tubes bring", fluxText(frame.arriving[node])],
        ["Tubes take", fluxText(frame.leaving[node])],
      ];
      return [map.labels[node] + (frame.food.includes(node) ? " (food)" : ""), rows];
    }
    const rows = [["Length L", length(map.lengths[tube], map)]];
    if (frame.open[tube])
      rows.push(
        ["Conductivity D", number(frame.conductivity[tube])],
        ["Flux Q", fluxText(frame.flux[tube])],
      );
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
