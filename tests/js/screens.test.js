import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { gap } from "../../assets/core/format.js";
import { ENTRIES, TERMS } from "../../assets/core/glossary.js";
import { arrange } from "../../assets/core/layout.js";
import { placeOfControls } from "../../assets/core/page.js";
import { moved } from "../../assets/core/zoom.js";

const mode = (width, height, wanted) =>
  arrange({ width, height, em: 14 }, { kinds: 3, lanes: 1, ...wanted }).mode;

test("panels are arranged by the room that they have", () => {
  const rooms = [mode(370, 470), mode(790, 700), mode(650, 950), mode(1050, 420), mode(1050, 250)];
  assert.deepEqual(rooms, ["single", "beside", "above", "row", "row"]);
  assert.equal(mode(1050, 420, { enlarged: true }), "beside");
  assert.equal(mode(1050, 420, { enlarged: true, alone: true }), "single");
});

test("a comparison shows one kind of panel, unless all six are large enough", () => {
  assert.deepEqual(
    [mode(1050, 420, { lanes: 2 }), mode(1600, 700, { lanes: 2 })],
    ["single", "row"],
  );
});

test("the controls take a column only where there is room, or on request", () => {
  const places = [
    placeOfControls(1366, false, false),
    placeOfControls(1366, true, false),
    placeOfControls(820, false, true),
    placeOfControls(390, false, true),
  ];
  assert.deepEqual(places, ["column", "dock", "column", "sheet"]);
});

test("zooming keeps the point under the pointer, and panning keeps the map in sight", () => {
  const [map, anchor] = [{ extent: [1, 0.8], labels: Array(400) }, [0.3, 0.5]];
  const seenAt = ({ centre, factor }) =>
    anchor.map((x, k) => ((x - centre[k]) * factor).toFixed(9));
  let camera = null;
  for (const by of [2, 3, 0.7, 100]) {
    camera = moved(camera, map, { by, anchor });
    assert.deepEqual(seenAt(camera), seenAt({ centre: [0.5, 0.4], factor: 1 }));
  }
  assert.deepEqual(moved(camera, map, { shift: [9, 9] }).centre, [1 / 60, 0.8 / 60]);
  assert.equal(moved(camera, map, { by: 0 }), null);
});

test("a gap to a bound is rounded up, and a tiny gap is in words", () => {
  const [optimum, bound] = [true, false].map((proved) => ({ length: 1000, proved }));
  const gaps = [
    gap(1000, optimum),
    gap(1000.01, optimum),
    gap(1021.1, optimum),
    gap(1021.1, bound),
  ];
  assert.deepEqual(gaps, ["optimal", "under +0.01%", "+2.1%", "at most +2.2%"]);
});

test("only whole terms are explained", () => {
  const terms = "The ghost's τmax, unpolished influx and 3-opt"
    .split(TERMS)
    .filter((_, k) => k % 2);
  assert.deepEqual(terms, ["ghost", "τmax", "3-opt"]);
});

test("the glossary in the docs has every term that the stage explains", () => {
  const page = readFileSync(new URL("../../docs/glossary.md", import.meta.url), "utf8");
  for (const [, meaning] of ENTRIES) assert.ok(page.includes(meaning), meaning);
});
