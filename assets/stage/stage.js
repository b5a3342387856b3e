// The stage: puts its parts together, sends requests, and shows each frame that comes back.
// It draws and takes clicks. All the mathematics is Python's.

import { fill, h, setText } from "./dom.js";
import { number } from "./format.js";
import { merged } from "./frames.js";
import { Lane } from "./lane.js";
import { showNotice } from "./notice.js";
import { readPalette, watchLook } from "./palette.js";
import { Playback } from "./playback.js";
import { Pointer } from "./pointer.js";
import { Presenter } from "./presenter.js";
import { Timeline } from "./timeline.js";
import { Toolbar } from "./toolbar.js";
import { Toolbox } from "./tools/toolbox.js";

const LONGEST_TICK = 0.25;
const GETTING_READY = "Getting ready: compiling the solver. The first start takes the longest.";

export class Stage {
  /** `host` may have shown(frame), saved(), syncControls() and tryOnSeeds(). */
  constructor(parent, connection, options, host = {}) {
    Object.assign(this, { connection, options, host, frame: null, lanes: [], framesDrawn: 0 });
    this.root = h("div.stage", { tabindex: -1, "data-iteration": 0, "data-frames": 0 });
    this.root.style.setProperty("--height", options.height);
    parent.append(this.root);
    this.palette = readPalette(this.root);
    this.lifetime = new AbortController();
    this.playback = new Playback(this, options.speed);
    this.view = { source: options.source, trails: options.trails, walk: this.playback.slow };
    this.pointer = new Pointer(this);
    this.presenter = new Presenter(this, this.lifetime.signal);
    this.toolbar = new Toolbar(this);
    this.timeline = new Timeline(this);
    this.toolbox = new Toolbox(this);
    this.laneBox = h("div.lanes");
    this.status = h("div.status", { role: "status" });
    this.notice = h("div.notice", { role: "alert" });
    const deck = h("div.deck", {}, options.timeline && this.timeline.element, this.toolbox.drawer);
    const messages = h("div.messages", {}, this.status, this.notice);
    fill(
      this.root,
      this.toolbar.element,
      this.laneBox,
      this.toolbox.strip,
      deck,
      messages,
      this.pointer.tooltip,
    );
    this.root.classList.toggle("no-timeline", !options.timeline);
    this.root.classList.toggle("one-panel", options.panels.length === 1);
    watchLook(this.root, () => this.#restyle());
    document.fonts.ready.then(() => this.#restyle());
    this.#setLaneCount(1);
    if (options.tool) this.toolbox.open(options.tool);
    this.refresh();
  }

  get panels() {
    return this.lanes.flatMap((lane) => lane.panels);
  }

  /** Whether the server could make a step now. */
  get runnable() {
    return Boolean(this.frame?.lanes[0].state) && !this.catchingUp && !this.disconnected;
  }

  send(message, topic) {
    return this.connection.request({ ...message, view: this.view }, topic);
  }

  look(view = {}) {
    Object.assign(this.view, view);
    return this.send({ do: "look" }, "look");
  }

  async ask(question) {
    return (await this.connection.request(question)).value;
  }

  reset() {
    this.playback.pause();
    this.send({ do: "reset" });
  }

  undo() {
    this.send({ do: "undo" });
  }

  enlarge(name) {
    this.enlarged = this.enlarged === name || this.options.panels.length < 2 ? null : name;
    this.#markEnlarged();
  }

  notify(text, isError = false) {
    showNotice(this.notice, text, isError);
  }

  /** A new server session starts from the link that the page came by, which may be long stale. */
  greeting() {
    const own = this.frame?.link?.code && { code: this.frame.link.code, t: this.frame.t };
    const resumed = Boolean(own && (this.disconnected || this.options.address));
    const saved = resumed ? own : this.host.saved?.();
    return { view: this.view, resumed: resumed || saved?.link === location.href, saved };
  }

  lost(isForgotten) {
    this.disconnected = true;
    // A restarted Streamlit does not rerun an idle page, and only a rerun brings a new token.
    if (isForgotten) this.host.syncControls?.();
    setText(this.status, "The connection is lost. Your run comes back when it does.");
  }

  changed() {
    this.playback.hurry();
    this.look();
  }

  receive({ error, syncControls, progress, frame }) {
    if (error) this.notify(error, true);
    if (error && (!this.frame || this.disconnected) && !this.retried)
      this.send({ do: "look", whole: true });
    this.retried = Boolean(error);
    if (syncControls) this.host.syncControls?.();
    if (progress) {
      this.catchingUp = true;
      setText(
        this.status,
        `Replaying to t = ${number(progress.goal)}: now at ${number(progress.t)}`,
      );
      if (!this.recording) this.look();
    }
    if (frame) this.#show(frame);
  }

  #show(news) {
    const earlier = this.frame;
    const frame = (this.frame = merged(earlier, news));
    const { playback } = this;
    this.catchingUp = this.disconnected = false;
    setText(this.status, frame.ready ? "" : GETTING_READY);
    this.#setLaneCount(frame.lanes.length);
    const moved = frame.t !== earlier?.t;
    if (moved) playback.arrived(frame.t === earlier?.t + 1);
    if (moved && frame.t === 0 && playback.playing) playback.pause();
    const flowing = playback.playing || this.filming;
    const fade = flowing && !playback.slow ? Math.min(0.85 * playback.interval, 0.3) : 0;
    this.showLanes(moved ? fade : 0, moved && !flowing, moved && playback.walking);
    this.toolbox.update(frame);
    if (this.pointer.hover) this.pointer.update();
    this.timelineStale = true;
    Object.assign(this.root.dataset, {
      iteration: frame.t,
      cities: frame.lanes.at(-1).map.labels.length,
    });
    this.host.shown?.(frame);
    this.refresh();
  }

  showLanes(fadeSeconds, jumped = false, antsOnly = false) {
    this.lanes.forEach((lane, k) => lane.show(this.frame.lanes[k], fadeSeconds, jumped, antsOnly));
    this.refresh();
  }

  refresh() {
    this.toolbar.update();
    this.wake();
  }

  repaint() {
    for (const panel of this.panels) panel.repaint();
  }

  /** Asks for a screen frame. Nothing is drawn while nothing changes. */
  wake() {
    if (this.lifetime.signal.aborted) return;
    this.request ||= requestAnimationFrame((now) => this.#tick(now / 1000));
  }

  #tick(now) {
    const elapsed = Math.min(now - (this.lastTick ?? now - 1 / 60), LONGEST_TICK);
    this.request = null;
    this.playback.tick(now, elapsed);
    const moving = (this.playback.moving && this.runnable) || this.filming;
    const fading = this.draw(elapsed, moving ? elapsed : 0);
    this.lastTick = moving || fading ? now : null;
    if (moving || fading) this.wake();
  }

  draw(elapsed = 0, moved = 0) {
    if (!this.frame) return false;
    const fading = this.panels.map((panel) => panel.draw(elapsed, moved)).includes(true);
    if (this.timelineStale) this.timeline.paint();
    this.timelineStale = false;
    this.root.dataset.frames = ++this.framesDrawn;
    this.filming?.();
    return fading;
  }

  #setLaneCount(count) {
    if (count === this.lanes.length) return;
    for (const lane of this.lanes.splice(count)) lane.destroy();
    while (this.lanes.length < count) {
      this.lanes.push(new Lane(this, this.lanes.length));
      this.laneBox.append(this.lanes.at(-1).element);
    }
    this.root.classList.toggle("comparing", count > 1);
    this.#markEnlarged();
  }

  #markEnlarged() {
    this.root.classList.toggle("one-enlarged", Boolean(this.enlarged));
    for (const panel of this.panels) {
      panel.element.classList.toggle("enlarged", panel.name === this.enlarged);
      panel.enlarger.setAttribute("aria-pressed", panel.name === this.enlarged);
      panel.enlarger.hidden = this.options.panels.length < 2;
    }
  }

  #restyle() {
    if (!this.root.isConnected) return;
    this.palette = readPalette(this.root);
    for (const panel of this.panels) panel.restyle();
    if (this.frame) this.toolbox.update(this.frame);
    this.timelineStale = true;
  }

  destroy() {
    this.lifetime.abort();
    cancelAnimationFrame(this.request);
    this.connection.close();
    for (const lane of this.lanes) lane.destroy();
    this.root.remove();
  }
}
