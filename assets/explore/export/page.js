// The run as one HTML file that plays offline. The server writes the page, and the browser records.

import { visitRun } from "./visit.js";

const MOST_STOPS = 300;
const FEWEST_STOPS = 20;
const BUDGET = 12 * 2 ** 20; // of frames before compression
const BYTES_PER_CITY = 400;

export async function pageOf(stage) {
  const { lanes } = stage.frame;
  const perFrame = lanes.length * BYTES_PER_CITY * lanes[0].map.labels.length;
  const stops = Math.max(FEWEST_STOPS, Math.min(MOST_STOPS, Math.floor(BUDGET / perFrame)));
  const parts = [];
  await visitRun(stage, stops, ({ bytes }) =>
    parts.push(new Uint32Array([bytes.byteLength]), bytes),
  );
  const packed = new Blob(parts).stream().pipeThrough(new CompressionStream("gzip"));
  const recording = await base64(await new Response(packed).blob());
  const page = await stage.ask({ do: "page", options: stage.options });
  if (!page) throw new Error("the connection was lost.");
  const [before, after] = page;
  return {
    name: "ssmfas-run.html",
    blob: new Blob([before, recording, after], { type: "text/html" }),
  };
}

function base64(blob) {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1]);
    reader.readAsDataURL(blob);
  });
}
