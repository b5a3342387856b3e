// Plays an exported page: the same stage, answered from recorded frames and not by a server.

import { merged } from "../frames.js";
import { Stage } from "../stage.js";
import { decode } from "../wire.js";

export async function play(panels, recordingAddress) {
  const options = { panels, tools: [], hidden: [], speed: 5, timeline: true, recorded: true };
  const recording = new Recording(await readFrames(recordingAddress));
  recording.stage = new Stage(document.body, recording, {
    ...options,
    height: "max(480px, 100dvh - 24px)",
  });
  recording.stage.look();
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

class Recording {
  constructor(frames) {
    this.frames = frames;
    this.t = 0;
  }

  async request(message) {
    if (message.do === "probe") return {};
    const last = this.frames.at(-1);
    if (message.do === "reset") this.t = 0;
    if (message.do === "seek") this.t = Math.max(0, Math.min(message.t, last.t));
    if (message.do === "advance" && message.onward) {
      this.t = (this.frames.find(({ t }) => t > this.t) ?? this.frames[1]).t;
    } else if (message.do === "advance") this.t = Math.min(this.t + message.count, last.t);
    const frame = this.frames.findLast(({ t }) => t <= this.t);
    const lanes = frame.lanes.map((lane, k) => {
      const { store, columns, count } = last.lanes[k].history;
      const rows = store.subarray(0, Math.min(count, last.t) * columns.length);
      return { ...lane, history: { from: 0, rows } };
    });
    await null; // a reply never comes before its request has returned
    this.stage.receive({ frame: { ...frame, lanes, end: last.t } });
    return {};
  }
}
