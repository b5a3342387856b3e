// The run as a video, recorded from the stage by the browser's own encoder.

import { Portrait, withWholeStage } from "./picture.js";
import { visitRun } from "./visit.js";

// H.264 first: it is what slide programs play.
const FORMATS = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm", "video/mp4"];
const WIDEST = 1580;
const MOST_STOPS = 150;
const STOP_MILLISECONDS = 130;

export function videoOf(stage) {
  const mimeType = FORMATS.find((format) => window.MediaRecorder?.isTypeSupported(format));
  if (!mimeType)
    throw new Error("this browser cannot record video. The offline page plays anywhere.");
  return withWholeStage(stage, async () => {
    const portrait = new Portrait(
      stage,
      Math.min(devicePixelRatio, WIDEST / stage.root.clientWidth),
    );
    const stream = portrait.ctx.canvas.captureStream(30);
    const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: 6e6 });
    const recorded = new Promise(
      (resolve) => (recorder.ondataavailable = ({ data }) => resolve(data)),
    );
    try {
      await visitRun(
        stage,
        MOST_STOPS,
        async (_, isLast) => {
          if (recorder.state === "inactive") start(stage, portrait, recorder);
          await new Promise((resolve) =>
            setTimeout(resolve, (isLast ? 12 : 1) * STOP_MILLISECONDS),
          );
        },
        () => recorder.stop(),
      );
    } finally {
      stage.filming = null;
      for (const track of stream.getTracks()) track.stop();
    }
    return {
      name: `ssmfas-run.${mimeType.includes("mp4") ? "mp4" : "webm"}`,
      blob: await recorded,
    };
  });
}

function start(stage, portrait, recorder) {
  stage.filming = () => portrait.paint();
  stage.draw();
  stage.wake();
  recorder.start();
}
