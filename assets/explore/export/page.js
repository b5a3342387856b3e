// The run as one HTML file that plays offline: the stage's own code, and recorded frames.

import { h } from "../../core/dom.js";
import { visitRun } from "./visit.js";

const MOST_STOPS = 300;
const FEWEST_STOPS = 20;
const BUDGET = 12 * 2 ** 20; // of frames before compression
const BYTES_PER_CITY = 400;
const PAGE_STYLE = `:root { color-scheme: light dark; font: 15px system-ui, sans-serif;
  --view-height: max(480px, 100dvh - 24px) }
:root.ssmfas-presenting { font-size: max(15px, 1.5vw) }
body { margin: 0; padding: 12px; background: var(--page) }`;

export async function pageOf(stage) {
  const { lanes } = stage.frame;
  const perFrame = lanes.length * BYTES_PER_CITY * lanes[0].map.labels.length;
  const stops = Math.max(FEWEST_STOPS, Math.min(MOST_STOPS, Math.floor(BUDGET / perFrame)));
  const parts = [];
  await visitRun(stage, stops, ({ bytes }) =>
    parts.push(new Uint32Array([bytes.byteLength]), bytes),
  );
  const packed = new Blob(parts).stream().pipeThrough(new CompressionStream("gzip"));
  const recording = await dataAddress(await new Response(packed).blob());
  const sources = await stage.ask({ do: "sources" });
  if (!sources) throw new Error("the connection was lost.");
  const imports = {};
  for (const [name, source] of Object.entries(sources[0])) {
    imports[name] = await dataAddress(
      new Blob([source], { type: "text/javascript;charset=utf-8" }),
    );
  }
  const start = `import { play } from "explore/export/player.js";
play(${JSON.stringify({ ...stage.options, hidden: [] })}, "${recording}");`;
  const head = h(
    "head",
    {},
    h("meta", { charset: "utf-8" }),
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("title", {}, `SSMFAS on ${lanes[0].map.name}`),
    h("style", {}, sources[1], PAGE_STYLE),
    h("script", { type: "importmap" }, JSON.stringify({ imports })),
    h("script", { type: "module" }, start),
  );
  const html = h("html", { lang: "en" }, head, h("body"));
  return {
    name: "ssmfas-run.html",
    blob: new Blob(["<!doctype html>\n", html.outerHTML], { type: "text/html" }),
  };
}

function dataAddress(blob) {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.readAsDataURL(blob);
  });
}
