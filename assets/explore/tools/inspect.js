// The Inspect tool: pictures of what the sliders do directly.

import { fill, h, segments } from "../../core/dom.js";
import { ChoiceInspector } from "./choice.js";
import { EdgeInspector } from "./edge.js";
import { FluxInspector } from "./flux.js";
import { MovesInspector } from "./moves.js";
import { TrendsInspector } from "./trends.js";

const TABS = {
  choice: "Ant's choice",
  moves: "Local search",
  edge: "Edge",
  flux: "Flux limits",
  trends: "Trends",
};

export class InspectTool {
  title = "Inspect";

  constructor(stage) {
    this.stage = stage;
    this.tab = stage.options.inspector;
    this.inspectors = {
      choice: new ChoiceInspector(stage),
      moves: new MovesInspector(stage),
      edge: new EdgeInspector(stage),
      flux: new FluxInspector(stage),
      trends: new TrendsInspector(stage),
    };
    this.controls = segments("What to inspect", TABS, this.tab, (tab) => this.#choose(tab));
    this.element = h("div.tool");
  }

  get inspector() {
    return this.inspectors[this.tab];
  }

  /** Whether the frame on screen was made for this tab. */
  get current() {
    return this.stage.frame?.inspecting === this.tab;
  }

  get clearsColony() {
    return this.current && Boolean(this.inspector.drawsOnMap);
  }

  get closeUp() {
    return this.inspector.closeUp;
  }

  legend() {
    return this.inspector.legend();
  }

  opened() {
    this.#choose(this.tab);
  }

  closed() {
    this.stage.look({ inspect: "" });
  }

  followEdge(edge) {
    this.stage.view.edge = edge;
    this.#choose("edge");
    this.stage.toolbox.open("inspect");
  }

  #choose(tab) {
    this.tab = tab;
    this.controls.choose(tab);
    fill(this.element, this.inspector.element);
    if ("drawsOnMap" in this.inspector && this.stage.playback.playing) this.stage.playback.pause();
    if ("drawsOnMap" in this.inspector) this.stage.layout.follow("ants");
    this.stage.look({ inspect: tab });
  }

  update(frame) {
    if (this.current) this.inspector.update(frame.inspection, frame);
  }

  overlay(ctx, panel) {
    if (this.clearsColony && panel.name === "ants") this.inspector.overlay(ctx, panel);
  }
}
