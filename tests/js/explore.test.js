import assert from "node:assert/strict";
import { test } from "node:test";

import { column, hasEdge, merged } from "../../assets/explore/frames.js";

const news = (start, rows, more = {}) => ({
  lanes: [{ history: { start, rows: Float32Array.from(rows) }, ...more }],
});

test("frames add to the history, rewrite its end, and keep what was not sent again", () => {
  let frame = merged(
    null,
    news(0, [9, 1, 8, 2], { plan: { columns: ["best", "mean"] }, map: "m" }),
  );
  frame = merged(frame, news(2, [7, 3, 6, 4]));
  frame = merged(frame, news(1, [5, 0]));
  const [{ history, map }] = frame.lanes;
  assert.deepEqual([history.count, map], [2, "m"]);
  assert.deepEqual([1, 2].map(column(history, "best")), [9, 5]);
});

test("a tour has its closing edge, in both directions", () => {
  const tour = Uint16Array.of(2, 0, 3, 1);
  assert.ok(hasEdge(tour, [2, 1]) && hasEdge(tour, [1, 2]) && !hasEdge(tour, [2, 3]));
});
