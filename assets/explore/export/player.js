// Plays an exported page: the same stage, answered from recorded frames and not by a server.

import { Recording } from "../../core/recording.js";
import { decode } from "../../core/wire.js";
import { merged } from "../frames.js";
import { Stage } from "../stage.js";

/** @param {number} start @param {string} recording See ssmfas/ui/explore/offline_page.py. */
export async function play(options, start, recording) {
  const connection = new Recording((frames) => ({ ...load(frames), start }));
  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.onchange = () => (document.documentElement.dataset.theme = dark.matches ? "dark" : "light");
  dark.onchange(null);
  const offline = {
    tools: [],
    hidden: [],
    address: false,
    seeds: false,
    guide: false,
    recorded: true,
    speed: 5,
  };
  const stage = new Stage({ parent: document.body, connection }, { ...options, ...offline });
  connection.open(await readFrames(recording), stage);
}

/** Each frame gets the whole history, as a rewound run has it. */
function load(frames) {
  const last = frames.at(-1);
  const histories = last.lanes.map(({ history: { store, columns, count } }) => ({
    start: 0,
    rows: store.subarray(0, Math.min(count, last.t) * columns.length),
  }));
  const frameAt = (k) => ({
    ...frames[k],
    lanes: frames[k].lanes.map((lane, n) => ({ ...lane, history: histories[n] })),
  });
  return { times: frames.map(({ t }) => t), frameAt };
}

async function readFrames(recording) {
  const packed = await fetch(`data:application/gzip;base64,${recording}`);
  const unpacked = packed.body.pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(unpacked).arrayBuffer();
  const frames = [];
  for (let at = 0; at < buffer.byteLength;) {
    const size = new DataView(buffer).getUint32(at, true);
    frames.push(merged(frames.at(-1), decode(buffer.slice(at + 4, at + 4 + size)).frame));
    at += 4 + size;
  }
  return frames;
}
