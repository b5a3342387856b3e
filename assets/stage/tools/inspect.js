// The Inspect tool: four pictures of what the sliders do directly.

import { fill, h, segments } from "../dom.js";
import { ChoiceInspector } from "./choice.js";
import { EdgeInspector } from "./edge.js";
import { FluxInspector } from "./flux.js";
import { TrendsInspector } from "./trends.js";

const TABS = { choice: "Ant's choice", edge: "Edge", flux: "Flux limits", trends: "Trends" };

export class InspectTool {
  title = "Inspect";

  constructor(stage) {
    this.stage = stage;
    this.tab = stage.options.inspector;
    this.inspectors = {
      choice: new ChoiceInspector(stage),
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

  get clearsColony() {
    return this.tab === "choice" && Boolean(this.inspectors.choice.choice);
  }

  legend() {
    return this.inspectors.choice.legend();
  }

  opened() {
    this.#choose(this.tab);
  }

  closed() {
    this.stage.view.inspect = "";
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
    if (tab === "choice" && this.stage.playback.playing) this.stage.playback.pause();
    this.stage.look({ inspect: tab });
  }

  update(frame) {
    if (frame.inspecting === this.tab) this.inspector.update(frame.inspection, frame);
  }

  overlay(ctx, panel) {
    if (this.clearsColony && panel.name === "ants") this.inspectors.choice.overlay(ctx, panel);
  }
}
