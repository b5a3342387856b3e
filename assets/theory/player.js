// Plays a recorded run on its map, and moves a cursor over the chart beside it.

/** @import { Frame, TheoryRun } from "../core/protocol.js" */

import { button, fill, h, key, showCredit } from "../core/dom.js";
import { mounter } from "../core/mount.js";
import { Panel } from "../core/panel.js";
import { Recording } from "../core/recording.js";
import { Shell } from "../core/shell.js";
import { pen } from "../core/surface.js";
import { decode } from "../core/wire.js";

const SECONDS_A_RUN = 16;
const LEVELS = 127;

/** A new run appears whole, as the verdict beside it is about the whole run. */
function load(text) {
  /** @type {TheoryRun} */
  const run = decode(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
  const times = [...Array(run.end + 1).keys()];
  return { times, start: run.end, frameAt: (t) => ({ ...run, t, ready: true, canUndo: false }) };
}

/** @extends {Shell<Frame & TheoryRun, never, {panels: [], chart: string, margins: Record<string, number>}>} */
class Player extends Shell {
  constructor(host, options) {
    super(host, options, { name: "theory", speed: 1, speeds: [] });
    this.panels = [
      new TrailsPanel(this, "trails", "The map, with each edge as wide as its pheromone"),
    ];
    const oninput = () => this.playback.seek(this.slider.valueAsNumber);
    this.slider = h("input", { type: "range", "aria-label": "Iteration", oninput });
    this.toolbar.readout.before(this.slider);
    this.readings = h("dl");
    const explore = button("Open in Explore", () => host.trigger("act", { t: this.frame.t }), {
      title: "This very run, at this iteration, with every control",
    });
    this.layOut(this.panels[0].element, h("div.footer", {}, this.readings, explore));
    for (const type of ["pointerdown", "pointermove"]) {
      const { signal } = this.lifetime;
      document.addEventListener(type, (event) => this.#scrubOnChart(event), { signal });
    }
  }

  show(frame) {
    const { t, end, readings, map } = frame;
    if (map !== this.frame?.map) this.playback.pause();
    super.show(frame);
    this.playback.speed = end / SECONDS_A_RUN;
    Object.assign(this.slider, { max: end, value: t });
    const lines = Object.entries(readings).map(([name, texts]) => [name, texts[t]]);
    fill(
      this.readings,
      lines.map(([name, text]) => [h("dt", {}, name), h("dd", {}, text)]),
    );
    this.slider.ariaValueText = [`${t} of ${end}`, ...lines.map((line) => line.join(" "))].join(
      ". ",
    );
    this.#chart?.style.setProperty("--played", String(t / end));
    this.panels[0].show(this.frame, 0);
  }

  /** @returns {HTMLElement | null} */
  get #chart() {
    return document.querySelector(this.options.chart);
  }

  #scrubOnChart(event) {
    // Plotly covers the whole page while a button is down, so a drag cannot go by its target.
    if (event.type === "pointerdown") this.dragging = this.#chart?.contains(event.target);
    if (!this.dragging || event.buttons !== 1 || event.pointerType !== "mouse") return;
    const { left, width } = this.#chart.getBoundingClientRect();
    const { l, r } = this.options.margins;
    this.playback.seek(Math.round((this.frame.end * (event.clientX - left - l)) / (width - l - r)));
  }
}

/** @extends {Panel<Player, Frame & TheoryRun>} */
class TrailsPanel extends Panel {
  credit = this.element.appendChild(h("p.source"));

  paint(ctx, { t, found, edges, optimal, bestTours, map, trails: all }, palette) {
    const { view } = this;
    const trails = all.subarray(t * optimal.length, (t + 1) * optimal.length);
    const eachEdge = (isWanted, choosePen) =>
      trails.forEach((byte, edge) => {
        if (!isWanted(edge)) return;
        choosePen((byte & LEVELS) / LEVELS);
        view.edge(ctx, edges[2 * edge], edges[2 * edge + 1]);
      });
    // Edges outnumber cities more and more, so on a larger map each gets less ink.
    const thinning = Math.min(1, 12 / view.size);
    eachEdge(
      (edge) => !optimal[edge],
      (level) => pen(ctx, palette.muted, 4.5 * level + 0.2, (0.1 + 0.4 * level) * thinning ** 2),
    );
    eachEdge(
      (edge) => optimal[edge],
      (level) => pen(ctx, palette.pheromone, 4.5 * level + 0.2),
    );
    const offending = trails.filter((byte) => byte > LEVELS).length;
    const boldness = Math.min(1, (view.size / offending) ** 0.6);
    eachEdge(
      (edge) => trails[edge] > LEVELS,
      () => pen(ctx, palette.ink, Math.max(2.2 * boldness, 0.7), boldness, [4, 3]),
    );
    const searching = t > 0 && (found === null || t < found);
    pen(ctx, palette.ants, 2);
    if (searching) view.path(ctx, bestTours.subarray((t - 1) * view.size, t * view.size));
    view.drawCities(ctx, palette, 1.3);
    const offends = all.some((byte) => byte > LEVELS);
    this.setLegend([searching, offends], () => [
      key("pheromone", "bold", "optimal"),
      key("muted", "bold", "other"),
      searching && key("ants", "bold", "best so far"),
      offends && key("ink", "dashed", "contradiction"),
    ]);
    showCredit(this.credit, map);
  }
}

export const mount = mounter(
  Player,
  () => new URL("player.css", import.meta.url),
  () => new Recording(load),
);
