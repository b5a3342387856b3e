// Hovering and clicking on the panels. An open tool gets the pointer first.

import { fill, h } from "./dom.js";
import { edgeName, length, number, percent } from "./format.js";
import { hasEdge, tourAt } from "./frames.js";

const CITY_REACH = 5;
const OFFSET = 14;

export class Pointer {
  constructor(stage) {
    this.stage = stage;
    this.hover = null;
    this.tooltip = h("div.tooltip", { hidden: true });
  }

  /** The edge that the Inspect tool is following. */
  get pinned() {
    const { view } = this.stage;
    return view.inspect === "edge" ? view.edge : null;
  }

  watch(panel) {
    const { canvas } = panel.surface;
    const on = (type, handle) =>
      canvas.addEventListener(type, (event) => {
        if (!panel.prepareView()) return;
        const tool = panel.onMap && panel.steered ? this.stage.toolbox.active : null;
        const point = panel.surface.pointOf(event);
        if (tool?.takesPointer) tool[type]?.(panel, point, event);
        else handle?.(point, event);
        this.stage.wake();
      });
    on("pointermove", (point, event) => this.#hoverAt(panel, point, event));
    on("click", (point) => this.#pin(panel.edgeAt(point)));
    for (const type of ["pointerdown", "pointerup", "pointercancel", "contextmenu"]) on(type);
    canvas.addEventListener("pointerleave", () => this.leave());
  }

  leave() {
    this.hover = null;
    this.tooltip.hidden = true;
    this.stage.wake();
  }

  #pin(edge) {
    if (edge) this.stage.toolbox.tools.inspect?.followEdge(edge);
  }

  #hoverAt(panel, point, event) {
    const city = panel.onMap ? panel.view.cityNear(point, CITY_REACH) : null;
    const edge = city == null ? panel.edgeAt(point) : null;
    if (city == null && !edge) return this.leave();
    const same = edge && String(edge) === String(this.hover?.edge);
    if (!same) {
      this.hover = { lane: panel.laneNumber, city, edge };
      this.update();
    }
    this.at = [event.clientX, event.clientY];
    this.#place();
  }

  /** Called again for every new iteration, so that the numbers stay those on screen. */
  async update() {
    const { hover, stage } = this;
    const lane = stage.frame.lanes[hover?.lane];
    if (!lane || (hover.edge?.[1] ?? hover.city) >= lane.map.labels.length) return this.leave();
    if (!hover.edge) return this.#show(lane.map.labels[hover.city], []);
    if (!hover.numbers) this.#show(edgeName(hover.edge, lane.map), antRows(lane, hover.edge));
    const question = { do: "probe", lane: hover.lane, edge: hover.edge };
    const { value } = await stage.connection.request(question, "probe");
    if (!value || this.hover !== hover) return;
    hover.numbers = value;
    this.#show(edgeName(hover.edge, lane.map), [
      ["muted", "Length L", length(value.length, lane.map)],
      ...antRows(lane, hover.edge),
      [
        "slime",
        "Conductivity D",
        value.conductivity == null ? "no tube" : number(value.conductivity),
      ],
      ["slime", "Flux Q", number(value.flux ?? 0)],
      ["pheromone", "Pheromone τ", `${number(value.tau)} (${percent(value.tauShare)} of τmax)`],
    ]);
  }

  #show(title, rows) {
    const cells = rows.map(([colour, name, value]) => [
      h("span", { style: `color:var(--${colour})` }, name),
      h("span", {}, value),
    ]);
    fill(this.tooltip, h("b", {}, title), cells);
    this.tooltip.hidden = false;
    this.#place();
  }

  #place() {
    if (!this.at) return;
    const box = this.stage.root.getBoundingClientRect();
    const beside = (at, size, room) =>
      Math.max(0, at + OFFSET + size > room ? at - OFFSET - size : at + OFFSET);
    const { offsetWidth, offsetHeight, style } = this.tooltip;
    style.left = `${beside(this.at[0] - box.left, offsetWidth, box.width)}px`;
    style.top = `${beside(this.at[1] - box.top, offsetHeight, box.height)}px`;
  }
}

function antRows({ state, map }, edge) {
  if (!state?.ants) return [];
  const size = map.labels.length;
  const drawn = state.ants.built.length / size;
  const users = (tours) =>
    [...Array(drawn).keys()].filter((k) => hasEdge(tourAt(tours, k, size), edge)).length;
  return [
    [
      "ants",
      `Of ${drawn} ants`,
      `${users(state.ants.built)} as built, ${users(state.ants.polished)} polished`,
    ],
    ["ants", "In the best tour", hasEdge(state.best, edge) ? "yes" : "no"],
  ];
}
