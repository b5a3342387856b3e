// Zoom and pan, by wheel, pinch, drag and keys. All of a view's panels show the same part of the map.

import { clamp } from "./surface.js";

const LEAST_DRAG = 4;
const KEY_ZOOM = 1.5;
const KEY_PAN = 0.15;
const PANS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @typedef {{centre: number[], factor: number}} Camera The centre is in the map's coordinates. */

/**
 * The camera after zooming `by` a factor round `anchor`, which then moves by `shift`. The map never
 * leaves the panel. Null is the whole map.
 * @param {Camera | null} camera
 * @param {{extent: ArrayLike<number>, labels: string[]}} map
 * @param {{by?: number, anchor?: number[], shift?: number[]}} move
 * @returns {Camera | null}
 */
export function moved(camera, { extent, labels }, { by = 1, anchor, shift = [0, 0] }) {
  const { centre, factor } = camera ?? { centre: [extent[0] / 2, extent[1] / 2], factor: 1 };
  const next = clamp(factor * by, 1, Math.max(8, 1.5 * Math.sqrt(labels.length)));
  if (next < 1.001) return null;
  const placed = (old, axis) => {
    const fixed = anchor?.[axis] ?? old;
    const margin = extent[axis] / next / 2;
    const wanted = fixed + ((old - fixed - shift[axis]) * factor) / next;
    return clamp(wanted, margin, extent[axis] - margin);
  };
  return { centre: centre.map(placed), factor: next };
}

export class Zoom {
  /** @type {Camera | null} */ camera = null;

  /** @param {import("./shell.js").AnyShell} shell */
  constructor(shell) {
    this.shell = shell;
  }

  /** @param {Camera | null} camera */
  set(camera) {
    if (camera === this.camera) return;
    this.camera = camera;
    this.shell.root.dataset.zoom = (camera?.factor ?? 1).toFixed(2);
    this.shell.root.classList.toggle("zoomed", Boolean(camera));
    this.shell.tooltip.hide();
    for (const panel of this.shell.panels) panel.restyle();
  }

  /** What a key does, if anything. @param {KeyboardEvent} event */
  action({ key, shiftKey }) {
    const map = this.shell.panels[0]?.lane?.map;
    const by = { "+": KEY_ZOOM, "=": KEY_ZOOM, "-": 1 / KEY_ZOOM, 0: 0 }[key];
    const shift = shiftKey && PANS[key]?.map((way) => (-way * KEY_PAN) / this.camera?.factor || 0);
    if (!map || (by == null && !shift)) return null;
    return () => this.set(moved(this.camera, map, shift ? { shift } : { by }));
  }

  /** Call it before anything else listens to the panel. @param {import("./panel.js").Panel} panel */
  watch(panel) {
    const { element } = panel.surface;
    /** Takes the map from under `from` to under `to`, in the window's pixels. */
    const drag = (from, to, by = 1) => {
      if (!panel.onMap || panel.closeUp || !panel.lane) return;
      const view = panel.view ?? panel.newView();
      const [anchor, goal] = [from, to].map((at) => view.toMap(panel.surface.pointOf(at)));
      const shift = goal.map((part, axis) => part - anchor[axis]);
      this.set(moved(this.camera, view.map, { by, anchor, shift }));
    };
    const on = (type, handle) => element.addEventListener(type, handle, { passive: false });
    on("wheel", (event) => {
      // A page that scrolls keeps its wheel, unless Ctrl is held or a touchpad is pinched.
      if (!panel.onMap || !(event.ctrlKey || event.metaKey || this.camera || !scrolls(element)))
        return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      drag(event, event, Math.exp(-clamp(pixels, -150, 150) / 300));
    });
    this.#watchPinch(on, drag);
    this.#watchDrag(on, drag);
  }

  /** One finger is left to the page, which scrolls. */
  #watchPinch(on, drag) {
    let last = null;
    const follow = (event) => {
      const [a, b] = event.touches;
      const now = b && {
        clientX: (a.clientX + b.clientX) / 2,
        clientY: (a.clientY + b.clientY) / 2,
        spread: Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1,
      };
      if (now && event.cancelable) event.preventDefault();
      if (now && last) drag(last, now, now.spread / last.spread);
      last = now;
    };
    for (const type of ["touchstart", "touchmove", "touchend", "touchcancel"]) on(type, follow);
  }

  /** While a tool draws on the map, it takes Shift or the middle button to pan. */
  #watchDrag(on, drag) {
    let [held, dragged] = [null, false];
    on("pointerdown", (event) => {
      const isFree = !this.shell.root.matches(".drawing") || event.shiftKey || event.button === 1;
      const pans = this.camera && isFree && event.button < 2 && event.pointerType !== "touch";
      [held, dragged] = [pans ? event : null, false];
      if (held) event.stopImmediatePropagation();
    });
    on("pointermove", (event) => {
      if (!held || !event.buttons) return;
      event.stopImmediatePropagation();
      dragged ||= Math.hypot(event.x - held.x, event.y - held.y) > LEAST_DRAG;
      if (!dragged) return;
      drag(held, event);
      held = event;
    });
    on("click", (event) => dragged && event.stopImmediatePropagation());
  }
}

/** Whether anything round the element can scroll. */
function scrolls(element) {
  for (let box = element; box; box = box.parentElement ?? box.getRootNode().host) {
    const may =
      box === document.scrollingElement || /auto|scroll/.test(getComputedStyle(box).overflowY);
    if (may && box.scrollHeight > box.clientHeight + 8) return true;
  }
  return false;
}
