// Plays a recorded run on its map, and moves a cursor over the chart beside it.

import { button, fill, h, icon, iconButton, key, setText } from "../stage/dom.js";
import { MapView } from "../stage/map_view.js";
import { mounter } from "../stage/mount.js";
import { readPalette, watchLook } from "../stage/palette.js";
import { Surface, clamp, pen } from "../stage/surface.js";

const SECONDS_A_RUN = 16;
const LEVELS = 127;

const sheets = ["../stage/stage.css", "player.css"].map((path) => new URL(path, import.meta.url));
export const mount = mounter(update, ...sheets);

function update(mounted, parent, data) {
  const explore = (t) => mounted.component.setTriggerValue("explore", { t });
  mounted.stage ??= new Player(parent, data, explore);
  mounted.stage.load(data.recording);
}

class Player {
  constructor(parent, { chart, margins }, explore) {
    Object.assign(this, { chart, margins, t: 0, timer: null, listening: new AbortController() });
    this.surface = new Surface("The map, with each edge as wide as its pheromone", () => {
      this.view = null;
      this.draw();
    });
    this.play = button("Play", () => (this.timer ? this.pause() : this.start()), {
      kind: ".primary",
    });
    this.slider = h("input", {
      type: "range",
      "aria-label": "Iteration",
      oninput: () => this.stopAt(Number(this.slider.value)),
    });
    this.time = h("b");
    this.readings = h("dl");
    this.credit = h("p.source");
    this.offence = key("ink", "dashed", "contradiction");
    this.best = key("ants", "bold", "best so far");
    const legend = [key("pheromone", "bold", "optimal"), key("muted", "bold", "other")];
    this.root = h(
      "div.stage.theory",
      {},
      h(
        "div.toolbar",
        {},
        this.play,
        iconButton("Step", "step", () => this.stopAt(this.t + 1)),
        iconButton("Reset", "reset", () => this.stopAt(0)),
        this.slider,
        h("span.time", {}, "t = ", this.time),
      ),
      h(
        "div.card",
        {},
        this.surface.element,
        h("div.legend", {}, legend, this.best, this.offence),
        this.credit,
      ),
      h(
        "div.footer",
        {},
        this.readings,
        button("Open in Explore", () => explore(this.t), {
          title: "This very run, at this iteration, with every control",
        }),
      ),
    );
    parent.append(this.root);
    watchLook(this.root, () => {
      this.palette = null;
      this.draw();
    });
    for (const type of ["pointerdown", "pointermove"]) {
      const { signal } = this.listening;
      document.addEventListener(type, (event) => this.scrubOnChart(event), { signal });
    }
  }

  /** A new run appears whole, as the verdict beside it is about the whole run. */
  load(recording) {
    const identity = JSON.stringify(recording);
    if (identity === this.identity) return this.show(this.t);
    Object.assign(this, { identity, recording, view: null });
    this.trails = Uint8Array.from(atob(recording.trails), (letter) => letter.charCodeAt(0));
    this.offence.hidden = !this.trails.some((byte) => byte > LEVELS);
    this.credit.textContent = recording.map.credit;
    this.slider.max = recording.end;
    this.stopAt(recording.end);
  }

  start() {
    const { end } = this.recording;
    const advance = () => (this.t + 1 < end ? this.show(this.t + 1) : this.stopAt(end));
    this.timer = setInterval(advance, (1000 * SECONDS_A_RUN) / end);
    this.label("Pause");
    if (this.t === end) this.show(0);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.label("Play");
  }

  label(text) {
    fill(this.play, icon(text.toLowerCase()), h("span", {}, text));
  }

  stopAt(t) {
    this.pause();
    this.show(clamp(t, 0, this.recording.end));
  }

  scrubOnChart(event) {
    const chart = event.buttons === 1 && event.pointerType === "mouse" && this.chartUnder(event);
    if (event.type === "pointerdown" || !chart) this.dragging = Boolean(chart);
    if (!this.dragging) return;
    const { left, width } = chart.getBoundingClientRect();
    const { l, r } = this.margins;
    this.stopAt(Math.round((this.recording.end * (event.clientX - left - l)) / (width - l - r)));
  }

  /** Plotly covers the whole page while a button is down, so a drag cannot go by its target. */
  chartUnder(event) {
    const held = event.type === "pointermove" && this.dragging;
    return held ? document.querySelector(this.chart) : event.target.closest?.(this.chart);
  }

  show(t) {
    const { end, found, readings } = this.recording;
    this.t = this.slider.value = this.root.dataset.iteration = t;
    setText(this.time, String(t));
    const lines = Object.entries(readings).map(([name, texts]) => [name, texts[t]]);
    fill(
      this.readings,
      lines.map(([name, text]) => [h("dt", {}, name), h("dd", {}, text)]),
    );
    const spoken = [`${t} of ${end}`, ...lines.map((line) => line.join(" "))];
    this.slider.setAttribute("aria-valuetext", spoken.join(". "));
    this.best.hidden = t === 0 || (found !== null && t >= found);
    document.querySelector(this.chart)?.style.setProperty("--played", t / end);
    this.draw();
  }

  draw() {
    const { surface, recording, t } = this;
    if (!recording || !surface.visible || !this.root.isConnected) return;
    const { ctx, width, height } = surface;
    const palette = (this.palette ??= readPalette(this.root));
    const view = (this.view ??= new MapView(recording.map, width, height));
    const { edges, optimal } = recording;
    const trails = this.trails.subarray(t * edges.length, (t + 1) * edges.length);
    // Edges outnumber cities more and more, so on a larger map each gets less ink.
    const thinning = Math.min(1, 12 / view.size);
    const eachEdge = (isWanted, choosePen) =>
      edges.forEach(([i, j], edge) => {
        if (!isWanted(edge)) return;
        choosePen((trails[edge] & LEVELS) / LEVELS);
        view.edge(ctx, i, j);
      });

    ctx.clearRect(0, 0, width, height);
    view.drawLand(ctx, palette);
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
    if (!this.best.hidden) {
      pen(ctx, palette.ants, 2);
      view.path(ctx, recording.bestTours[t - 1]);
    }
    view.drawCities(ctx, palette, 1.3);
  }

  destroy() {
    this.pause();
    this.listening.abort();
    this.surface.destroy();
    this.root.remove();
  }
}
