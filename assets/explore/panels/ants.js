// The ants' tours of one iteration, and the best tour so far.

import { fill, key, segments, setText } from "../../core/dom.js";
import { tourAt } from "../frames.js";
import { pen } from "../../core/surface.js";
import { drawAnt } from "./ant_sprite.js";
import { LanePanel } from "./lane_panel.js";
import { drawWalk, moveLegend } from "./walk.js";

const PACE = 55; // pixels a second, in a panel of ordinary size

export class AntsPanel extends LanePanel {
  constructor(stage, laneNumber) {
    super(stage, laneNumber, "ants", "Ant tours");
    this.which = "built";
    this.roaming = [];
    this.pairs = [];
    const choose = (which) => {
      this.which = which;
      this.repaint();
    };
    fill(
      this.controls,
      segments("Tours shown", { built: "As built", polished: "Polished" }, "built", choose),
    );
  }

  show(lane, fadeSeconds, jumped) {
    if (jumped || lane.map !== this.lane?.map) this.roaming = [];
    super.show(lane, fadeSeconds);
    this.controls.firstChild.hidden = !lane.plan.hasLocalSearch;
  }

  /** A tool that draws its own tours asks for the colony to be left out. */
  get cleared() {
    return this.steered && Boolean(this.stage.toolbox.active?.clearsColony);
  }

  get walking() {
    return this.stage.walk.hidesResult && Boolean(this.lane.state?.ants?.moves) && !this.cleared;
  }

  draw(elapsed, moved) {
    if (this.lane) this.zoomTo((this.cleared && this.stage.toolbox.active.closeUp) || null);
    return super.draw(elapsed, moved);
  }

  paint(ctx, { state }, palette) {
    const { view } = this;
    const own = this.steered && !this.cleared ? this.stage.frame.tour : null;
    this.pairs = [];
    if (state && !this.cleared && !this.walking) {
      if (state.ants) this.#paintTours(ctx, state.ants[this.which], palette);
      if (state.best) this.#paintBest(ctx, state.best, palette);
    }
    if (own) {
      pen(ctx, palette.accent, 1.8 * view.unit, 1, [5, 3]);
      view.path(ctx, own.cities);
    }
    view.drawCities(ctx, palette, this.cleared ? 1.25 : 1);
    if (!this.cleared) view.drawNames(ctx, palette);
    this.#describe(state?.ants, own);
  }

  #paintTours(ctx, tours, palette) {
    const { view } = this;
    const count = tours.length / view.size;
    const users = new Map();
    for (let ant = 0; ant < count; ant++) {
      const tour = tourAt(tours, ant, view.size);
      let from = tour.at(-1);
      for (const to of tour) {
        const edge = from < to ? from * view.size + to : to * view.size + from;
        users.set(edge, (users.get(edge) ?? 0) + 1);
        from = to;
      }
    }
    pen(ctx, palette.ants, 1);
    for (const [edge, ants] of users) {
      const [i, j] = [Math.floor(edge / view.size), edge % view.size];
      ctx.globalAlpha = 0.1 + 0.75 * (ants / count) ** 0.8;
      view.edge(ctx, i, j);
      this.pairs.push(i, j);
    }
  }

  #paintBest(ctx, best, palette) {
    pen(ctx, palette.ants, 2.8 * this.view.unit);
    this.view.path(ctx, best);
    best.forEach((city, k) => this.pairs.push(best.at(k - 1), city));
  }

  #describe(ants, own) {
    const drawn = ants ? ants.built.length / this.view.size : 0;
    const tours = drawn < ants?.count ? `${drawn} of ${ants.count} tours drawn` : "this iteration";
    const tool = this.cleared && this.stage.toolbox.active;
    this.setLegend([tours, Boolean(own), this.walking, tool && tool.title + tool.tab], () => {
      if (tool) return tool.legend();
      if (this.walking) return moveLegend();
      return [
        key("ants", "bold", "best so far"),
        key("ants", "faint", tours),
        own && key("accent", "dashed", "your tour"),
      ];
    });
  }

  #invitation() {
    if (this.view.size < 3) return "Click to add cities";
    return this.stage.frame.t === 0 && this.stage.runnable && !this.cleared
      ? "Press Play to send the ants out"
      : "";
  }

  animate(ctx, moved) {
    const { view, stage } = this;
    const ants = this.lane.state?.ants;
    const caption = this.walking
      ? drawWalk(ctx, view, stage.palette, ants, stage.walk.progress)
      : this.#invitation();
    setText(this.caption, caption);
    if (!ants || this.walking || this.cleared) return;
    const pace = PACE * view.unit * Math.min(stage.playback.speed, 40) ** 0.3;
    for (let ant = 0; ant < ants.built.length / view.size; ant++) {
      const place = this.#roam(ant, tourAt(ants[this.which], ant, view.size), pace * moved);
      drawAnt(ctx, view, stage.palette, place);
    }
  }

  /**
   * Iterations pass faster than an eye can follow a tour. So an ant keeps a watchable pace, and
   * leaves each city by the edge that its newest tour takes from there.
   */
  #roam(ant, tour, pixels) {
    const place = (this.roaming[ant] ??= [tour[0], tour[1], 0.5]);
    const [from, to] = place;
    const { x, y } = this.view;
    place[2] += pixels / Math.max(Math.hypot(x[to] - x[from], y[to] - y[from]), 1);
    if (place[2] >= 1) place.splice(0, 3, to, tour[(tour.indexOf(to) + 1) % tour.length], 0);
    return place;
  }

  edgeAt(point) {
    return this.view.edgeNear(point, this.pairs);
  }
}
