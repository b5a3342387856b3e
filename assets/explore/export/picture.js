// The stage as one picture: its canvases, titles and legends, without its buttons.

import { newLayer, pen } from "../../core/surface.js";

const PRINTED = ".readout, .lane-title, .panel, .timeline, .credit";
const LEFT_OUT = "button, option, [hidden]";
const BORDER = 10;

export class Portrait {
  constructor(stage, sharpness) {
    this.stage = stage;
    this.sharpness = sharpness;
    this.ctx = newLayer();
    const { width, height } = stage.root.getBoundingClientRect();
    // Video encoders want even sides.
    const even = (side) => 2 * Math.round(((side + 2 * BORDER) * sharpness) / 2);
    Object.assign(this.ctx.canvas, { width: even(width), height: even(height) });
  }

  paint() {
    const { ctx, stage, sharpness } = this;
    const { left, top } = stage.root.getBoundingClientRect();
    ctx.resetTransform();
    pen(ctx, stage.palette.page, 1);
    ctx.fillRect(0, 0, ctx.canvas.width, ctx.canvas.height);
    ctx.scale(sharpness, sharpness);
    ctx.translate(BORDER - left, BORDER - top);
    for (const part of stage.root.querySelectorAll(PRINTED)) this.#paintElement(part);
  }

  #paintElement(element) {
    const { ctx } = this;
    const { x, y, width, height } = element.getBoundingClientRect();
    if (element.matches(LEFT_OUT) || !width) return;
    const style = getComputedStyle(element);
    if (element.matches(".card")) {
      pen(ctx, style.backgroundColor, 1);
      ctx.beginPath();
      ctx.roundRect(x, y, width, height, 8);
      ctx.fill();
    }
    pen(ctx, style.color, 1, Number(style.opacity));
    ctx.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    ctx.textBaseline = "middle";
    if (element.matches("canvas")) ctx.drawImage(element, x, y, width, height);
    else if (element.matches("select"))
      ctx.fillText(element.selectedOptions[0].text, x, y + height / 2);
    else if (element.matches(".swatch")) {
      const piece = element.matches(".dashed, .dotted") ? 3 : width;
      for (let along = 0; along < width; along += 2 * piece)
        ctx.fillRect(x + along, y, piece, height);
    }
    for (const node of element.childNodes) {
      if (node.nodeType !== Node.TEXT_NODE) continue;
      const range = new Range();
      range.selectNode(node);
      const box = range.getBoundingClientRect();
      ctx.fillText(node.data, box.x, box.y + box.height / 2 + 1, x + width - box.x + 2);
    }
    for (const child of element.children) this.#paintElement(child);
  }
}

/** Runs `work` without the drawer and the cards, so that the panels and the timeline have the room. */
export async function withWholeStage(stage, work) {
  stage.toolbox.open(null);
  stage.root.classList.add("exporting");
  for (let wait = 0; wait < 3; wait++) await new Promise(requestAnimationFrame);
  try {
    return await work();
  } finally {
    stage.root.classList.remove("exporting");
    stage.toolbox.open("share");
  }
}

export function pictureOf(stage) {
  return withWholeStage(stage, async () => {
    const portrait = new Portrait(stage, Math.max(devicePixelRatio, 1));
    portrait.paint();
    const blob = await new Promise((resolve) => portrait.ctx.canvas.toBlob(resolve));
    return { name: "ssmfas-stage.png", blob };
  });
}
