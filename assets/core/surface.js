// A canvas that fills its box, sharp on any screen, and is drawn on in CSS pixels.

import { h } from "./dom.js";

const SHARPEST = 2;

export class Surface {
  constructor(label, onresize) {
    this.canvas = h("canvas", { role: "img", "aria-label": label });
    this.element = h("div.surface", {}, this.canvas);
    this.ctx = this.canvas.getContext("2d");
    this.width = this.height = 0;
    new ResizeObserver(([{ contentRect }]) => {
      this.width = contentRect.width;
      this.height = contentRect.height;
      this.fit(this.ctx);
      onresize();
    }).observe(this.element);
  }

  get visible() {
    return this.width >= 1 && this.height >= 1;
  }

  /** Gives a context's canvas this surface's size. */
  fit(ctx) {
    const ratio = Math.min(devicePixelRatio, SHARPEST);
    const [width, height] = [this.width, this.height].map((side) => Math.round(side * ratio) || 1);
    if (ctx.canvas.width !== width || ctx.canvas.height !== height) {
      Object.assign(ctx.canvas, { width, height });
    }
    ctx.setTransform(ratio, 0, 0, ratio, 0, 0);
    return ctx;
  }

  pointOf(event) {
    const box = this.canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }
}

export function newLayer() {
  return document.createElement("canvas").getContext("2d");
}

export function copyLayer(ctx, layer, alpha = 1) {
  ctx.save();
  ctx.resetTransform();
  ctx.globalAlpha = alpha;
  ctx.drawImage(layer.canvas, 0, 0);
  ctx.restore();
}

export function pen(ctx, colour, width, alpha = 1, dash = []) {
  Object.assign(ctx, { strokeStyle: colour, fillStyle: colour, lineWidth: width });
  Object.assign(ctx, { globalAlpha: alpha, lineJoin: "round", lineCap: "butt" });
  ctx.setLineDash(dash);
}

export function line(ctx, x0, y0, x1, y1) {
  ctx.beginPath();
  ctx.moveTo(x0, y0);
  ctx.lineTo(x1, y1);
  ctx.stroke();
}

export function disc(ctx, x, y, radius) {
  ctx.beginPath();
  ctx.arc(x, y, radius, 0, 2 * Math.PI);
  return ctx;
}

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
