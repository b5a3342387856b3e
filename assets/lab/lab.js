// The slime lab: puts its parts together, sends requests, and shows each frame that comes back.
// The stage's panels and playback take it for their stage.

import { fill, h, iconButton, setText } from "../stage/dom.js";
import { readPalette, watchLook } from "../stage/palette.js";
import { Playback } from "../stage/playback.js";
import { Hand } from "./hand.js";
import { PressurePanel } from "./panels/pressure.js";
import { ReferencePanel } from "./panels/reference.js";
import { TubesPanel } from "./panels/tubes.js";
import { Progress } from "./progress.js";
import { Result } from "./result.js";
import { Strip } from "./strip.js";
import { Transport } from "./transport.js";

const SIDE_PANELS = { pressure: PressurePanel, reference: ReferencePanel };
const SPEED = 10;

export class Lab {
  constructor(parent, connection, options) {
    Object.assign(this, { connection, frame: null, view: {}, concealed: options.concealed });
    this.root = parent.appendChild(h("div.stage.lab", { "data-frames": 0, style: `--height:${options.height}` }));
    this.palette = readPalette(this.root);
    this.playback = new Playback(this, SPEED);
    this.pointer = new Hand(this);
    this.panels = [new TubesPanel(this), ...options.panels.map((name) => new SIDE_PANELS[name](this))];
    this.progress = new Progress(this);
    this.parts = [new Transport(this), new Strip(this), this.progress, new Result(this)];
    this.notice = h("div.notice.error", { role: "alert" });
    const [tubes, ...side] = this.panels.map((panel) => panel.element);
    const [transport, strip, progress, result] = this.parts.map((part) => part.element);
    const main = h("div.main", {}, tubes, strip, h("div.deck", {}, progress, result));
    const bench = h("div.bench", {}, main, side.length > 0 && h("div.side", {}, side));
    fill(this.root, transport, bench, h("div.messages", {}, this.notice), this.pointer.tooltip, this.pointer.voice);
    watchLook(this.root, () => this.restyle());
    document.fonts.ready.then(() => this.restyle());
    this.refresh();
  }

  /** Whether another step would change anything. */
  get runnable() {
    return Boolean(this.frame) && !this.frame.settled && !this.disconnected;
  }

  send(message, topic) {
    return this.connection.request(message, topic);
  }

  /** Sends a change, which also ends any complaint about the last one. */
  change(message) {
    fill(this.notice);
    this.playback.hurry();
    return this.send(message);
  }

  reveal() {
    this.concealed = false;
    this.restyle();
  }

  greeting() {
    return {};
  }

  lost() {
    this.disconnected = true;
    this.#complain("The connection is lost. The lab goes on when it is back.");
  }

  receive({ error, frame }) {
    if (error) this.#complain(error);
    if (!frame) return;
    if (this.disconnected) fill(this.notice);
    const earlier = this.frame;
    this.disconnected = false;
    this.frame = { map: earlier?.map, ...frame };
    if (frame.t === 0 && earlier?.t > 0) this.playback.pause();
    const flowing = this.playback.playing && frame.t > earlier?.t;
    for (const panel of this.panels) panel.show(this.frame, flowing ? Math.min(0.85 * this.playback.interval, 0.3) : 0);
    this.pointer.follow(Boolean(frame.map));
    const { t: iteration, settled, matches, food } = frame;
    const cuts = frame.open.filter((isOpen) => !isOpen).length;
    Object.assign(this.root.dataset, { iteration, settled, matches, cuts, food: food.join(" ") });
    this.refresh();
  }

  #complain(text) {
    fill(this.notice, h("span", {}, text), iconButton("Close the message", "close", () => fill(this.notice)));
  }

  refresh() {
    for (const part of this.parts) part.update(this.frame);
    this.wake();
  }

  restyle() {
    if (!this.root.isConnected) return;
    this.palette = readPalette(this.root);
    for (const panel of this.panels) panel.restyle();
    this.refresh();
  }

  /** Asks for a screen frame. Nothing is drawn while nothing moves. */
  wake() {
    if (this.root.isConnected) this.request ||= requestAnimationFrame((now) => this.#tick(now / 1000));
  }

  #tick(now) {
    const { playing } = this.playback;
    const elapsed = Math.min(now - (this.lastTick ?? now), 0.25);
    this.request = null;
    this.playback.tick(now, elapsed);
    const busy = this.draw(elapsed, playing ? elapsed : 0) || playing;
    this.lastTick = busy ? now : null;
    if (busy) this.wake();
  }

  draw(elapsed = 0, moved = 0) {
    this.root.dataset.frames++;
    return this.panels.filter((panel) => panel.draw(elapsed, moved)).length > 0;
  }

  destroy() {
    cancelAnimationFrame(this.request);
    this.connection.close();
    for (const { surface } of [...this.panels, this.progress]) surface.destroy();
    this.root.remove();
  }
}
