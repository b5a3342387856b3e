// Presenter mode, and the keys. The whole page goes full screen, so the sliders stay at hand.

const PAGE_CLASS = "ssmfas-presenting";
const HINT = "Space plays, → steps, ← goes back, R resets, 1 2 3 enlarge a panel, Esc leaves.";

// The mode is the page's and outlives a stage, as each step of a lesson brings another or none.
const page = document.documentElement;
const isPresenting = () => page.classList.contains(PAGE_CLASS);

function present(on) {
  if (on === isPresenting()) return;
  page.classList.toggle(PAGE_CLASS, on);
  // Where a browser refuses full screen, the large type and the keys still work.
  if (on) page.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
  page.dispatchEvent(new Event(PAGE_CLASS));
}

document.addEventListener("fullscreenchange", () => document.fullscreenElement || present(false));
window.addEventListener("keydown", ({ key }) => key === "Escape" && present(false), true);

export class Presenter {
  /** @param {import("./shell.js").AnyShell} stage */
  constructor(stage) {
    this.stage = stage;
    const { signal } = stage.lifetime;
    const follow = () => stage.root.classList.toggle("presenting", isPresenting());
    window.addEventListener("keydown", (event) => this.#key(event), { capture: true, signal });
    page.addEventListener(PAGE_CLASS, follow, { signal });
    follow();
  }

  get on() {
    return isPresenting();
  }

  toggle() {
    present(!this.on);
    if (!this.on) return;
    this.stage.root.focus();
    this.stage.root.scrollIntoView();
    this.stage.notify(HINT);
  }

  /** Keys work while presenting, or while the focus is on the stage. */
  #key(event) {
    const { stage } = this;
    const path = event.composedPath();
    const [target] = path;
    if (!(this.on || path.includes(stage.root)) || event.altKey || !stage.root.isConnected) return;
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
    const back = () => playback.back();
    return {
      " ": () => playback.toggle(),
      arrowright: step,
      pagedown: this.on && step, // what a presenter's clicker sends
      arrowleft: back,
      pageup: this.on && back,
      r: () => stage.reset(),
      p: () => this.toggle(),
    }[key.toLowerCase()];
  }
}
