// Plays an exported page: the same stage, answered from recorded frames and not by a server.

import { Recording } from "../../core/recording.js";
import { decode } from "../../core/wire.js";
import { merged } from "../frames.js";
import { Stage } from "../stage.js";

export async function play(options, recordingAddress) {
  const connection = new Recording(load);
  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.onchange = () => (document.documentElement.dataset.theme = dark.matches ? "dark" : "light");
  dark.onchange(null);
  const offline = {
    tools: [],
    address: false,
    seeds: false,
    guide: false,
    recorded: true,
    speed: 5,
  };
  const stage = new Stage({ parent: document.body, connection }, { ...options, ...offline });
  connection.open(await readFrames(recordingAddress), stage);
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
  return { times: frames.map(({ t }) => t), start: 0, frameAt };
}

async function readFrames(address) {
  const unpacked = (await fetch(address)).body.pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(unpacked).arrayBuffer();
  const frames = [];
  for (let at = 0; at < buffer.byteLength;) {
    const size = new DataView(buffer).getUint32(at, true);
    frames.push(merged(frames.at(-1), decode(buffer.slice(at + 4, at + 4 + size)).frame));
    at += 4 + size;
  }
  return frames;
}
