// The slime lab: puts its parts together, sends requests, and shows each frame that comes back.
// The stage's panels and playback take it for their stage.

import { fill, h, setText } from "../stage/dom.js";
import { showNotice } from "../stage/notice.js";
import { readPalette, watchLook } from "../stage/palette.js";
import { Playback } from "../stage/playback.js";
import { Presenter } from "../stage/presenter.js";
import { Hand } from "./hand.js";
import { Keepsake } from "./keepsake.js";
import { PressurePanel } from "./panels/pressure.js";
import { ReferencePanel } from "./panels/reference.js";
import { TubesPanel } from "./panels/tubes.js";
import { Progress } from "./progress.js";
import { Result } from "./result.js";
import { Strip } from "./strip.js";
import { Transport } from "./transport.js";

const PANELS = { slime: TubesPanel, pressure: PressurePanel, reference: ReferencePanel };

export class Lab {
  /** `host` has syncControls(), and `habits`: an object that outlives a visit to another page. */
  constructor(parent, connection, options, host) {
    const {
      speed = 10,
      mode = "cut",
      enlarged = "slime",
      concealed = options.concealed,
    } = host.habits;
    Object.assign(this, { connection, options, host, frame: null, view: {} });
    this.concealed = concealed && options.concealed;
    const attributes = { tabindex: -1, "data-frames": 0, style: `--height:${options.height}` };
    this.root = parent.appendChild(h("div.stage.lab", attributes));
    this.palette = readPalette(this.root);
    this.lifetime = new AbortController();
    this.keepsake = options.address ? new Keepsake(this, this.lifetime.signal) : null;
    this.presenter = new Presenter(this, this.lifetime.signal);
    this.playback = new Playback(this, speed);
    this.pointer = new Hand(this, mode);
    this.panels = options.panels.map((name) => new PANELS[name](this));
    this.progress = new Progress(this);
    this.parts = [new Transport(this), new Strip(this), this.progress, new Result(this)];
    this.status = h("div.status", { role: "status" });
    this.notice = h("div.notice", { role: "alert" });
    [this.large, this.side] = [h("div.large"), h("div.side", { hidden: this.panels.length < 2 })];
    const [transport, strip, progress, result] = this.parts.map((part) => part.element);
    const main = h("div.main", {}, this.large, strip, h("div.deck", {}, progress, result));
    const messages = h("div.messages", {}, this.status, this.notice);
    const { tooltip, voice } = this.pointer;
    fill(this.root, transport, h("div.bench", {}, main, this.side), messages, tooltip, voice);
    this.enlarge(options.panels.includes(enlarged) ? enlarged : "slime");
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

  reset() {
    this.playback.pause();
    this.change({ do: "reset" });
  }

  undo() {
    this.playback.pause();
    this.change({ do: "undo" });
  }

  /** Gives one panel the large place, and puts the others beside it. */
  enlarge(name) {
    const hadFocus = this.root.matches(":focus-within");
    const chosen = this.panels.find((panel) => panel.name === name);
    this.enlarged = name;
    fill(this.large, chosen.element);
    fill(
      this.side,
      this.panels.filter((panel) => panel !== chosen).map((panel) => panel.element),
    );
    if (hadFocus) this.root.focus({ preventScroll: true });
  }

  reveal() {
    this.concealed = false;
    this.restyle();
  }

  greeting() {
    return this.keepsake?.greeting() ?? {};
  }

  lost(isForgotten) {
    // After a restart of the server Streamlit may sit idle, and only a rerun brings a new token.
    if (isForgotten) this.host.syncControls();
    this.disconnected = true;
    setText(this.status, "The connection is lost. The lab goes on when it is back.");
  }

  receive({ error, syncControls, frame }) {
    if (error) this.notify(error, true);
    if (syncControls) this.host.syncControls();
    if (!frame) return;
    setText(this.status, "");
    const earlier = this.frame;
    this.disconnected = false;
    this.frame = { map: earlier?.map, ...frame };
    if (frame.t === 0 && earlier?.t > 0) this.playback.pause();
    const flowing = this.playback.playing && frame.t > earlier?.t;
    for (const panel of this.panels)
      panel.show(this.frame, flowing ? Math.min(0.85 * this.playback.interval, 0.3) : 0);
    this.keepsake?.follow(frame);
    this.pointer.follow(Boolean(frame.map));
    const { t: iteration, settled, matches, food } = frame;
    const cuts = frame.open.filter((isOpen) => !isOpen).length;
    Object.assign(this.root.dataset, { iteration, settled, matches, cuts, food: food.join(" ") });
    this.refresh();
  }

  notify(text, isError = false) {
    showNotice(this.notice, text, isError);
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
    if (this.root.isConnected)
      this.request ||= requestAnimationFrame((now) => this.#tick(now / 1000));
  }

  #tick(now) {
    const playing = this.playback.playing && !this.disconnected;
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
    const { playback, pointer, enlarged, concealed } = this;
    Object.assign(this.host.habits, {
      speed: playback.speed,
      mode: pointer.mode,
      enlarged,
      concealed,
    });
    this.lifetime.abort();
    cancelAnimationFrame(this.request);
    this.connection.close();
    for (const { surface } of [...this.panels, this.progress]) surface.destroy();
    this.root.remove();
  }
}
