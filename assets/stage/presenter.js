// Presenter mode, and the keys. The whole page goes full screen, so the sliders stay at hand.

const PAGE_CLASS = "ssmfas-presenting";
const HINT = "Space plays, → steps, ← goes back, R resets, 1 2 3 enlarge a panel, Esc leaves.";

export class Presenter {
  constructor(stage, signal) {
    this.stage = stage;
    this.on = false;
    window.addEventListener("keydown", (event) => this.#key(event), { capture: true, signal });
    document.addEventListener(
      "fullscreenchange",
      () => document.fullscreenElement || this.set(false),
      { signal },
    );
  }

  toggle() {
    this.set(!this.on);
  }

  set(on) {
    if (on === this.on) return;
    const { root } = this.stage;
    this.on = on;
    root.classList.toggle("presenting", on);
    document.documentElement.classList.toggle(PAGE_CLASS, on);
    // Where a browser refuses full screen, the large type and the keys still work.
    if (on) document.documentElement.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    if (!on) return;
    root.focus();
    root.scrollIntoView();
    this.stage.notify(HINT);
  }

  /** Keys work while presenting, or while the focus is on the stage. */
  #key(event) {
    const { stage } = this;
    const path = event.composedPath();
    const [target] = path;
    if (!(this.on || path.includes(stage.root)) || event.altKey) return;
    if (target.matches?.("textarea, select, input:not([type=range], [type=checkbox])")) return;
    const action = this.#action(event);
    const sliding = event.key.startsWith("Arrow") && target.matches?.("input, [role=slider]");
    const pressing = event.key === " " && target.matches?.("button, summary, [type=checkbox]");
    const steering = /^(Arrow|Page)/.test(event.key) && target.matches?.("[role=application]");
    if (!action || sliding || pressing || steering) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  #action({ key, ctrlKey, metaKey }) {
    const { stage } = this;
    const { playback } = stage;
    if (ctrlKey || metaKey) return key === "z" ? () => stage.undo() : null;
    const panel = stage.options.panels[Number(key) - 1];
    if (panel) return () => stage.enlarge(panel);
    const step = () => playback.step();
    const back = () => playback.seek(stage.frame.t - 1);
    return {
      " ": () => playback.toggle(),
      arrowright: step,
      pagedown: this.on && step, // what a presenter's clicker sends
      arrowleft: back,
      pageup: this.on && back,
      r: () => stage.reset(),
      p: () => this.toggle(),
      escape: this.on && (() => this.set(false)),
    }[key.toLowerCase()];
  }
}
