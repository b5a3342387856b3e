// What is wrong with the page's layout: sideways overflow, clipped text, or a map that is too small.
export function faults(smallestMap) {
  const found = new Set();
  const parentOf = (node) => node.parentElement ?? node.getRootNode().host;
  function* walk(node) {
    yield node;
    for (const child of [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes])
      yield* walk(child);
  }

  function isClipped(element, box) {
    if (element.closest("[data-testid=stSidebar]")?.offsetWidth < 2) return false;
    let [across, down, cut] = [true, true, false];
    for (let at = element; at; at = parentOf(at)) {
      const style = getComputedStyle(at);
      const isForReaders =
        style.position === "absolute" && style.clip + style.clipPath !== "autonone";
      if (isForReaders) return false;
      if (/contents|^inline$/.test(style.display)) continue;
      const room = at.getBoundingClientRect();
      const slack = 0.25 * box.height; // a line's box is higher than its letters
      if (/auto|scroll/.test(style.overflowX) && !at.matches(".stMain")) across = false;
      if (/auto|scroll/.test(style.overflowY)) down = false;
      if (across && style.overflowX !== "visible")
        cut ||= box.left < room.left - 1 || box.right > room.right + 1;
      if (down && style.overflowY !== "visible")
        cut ||= box.top < room.top - slack || box.bottom > room.bottom + slack;
      if (style.position === "fixed") break;
    }
    return cut;
  }

  const maps = [];
  for (const node of walk(document.body)) {
    if (node.nodeType === Node.TEXT_NODE && node.data.trim()) {
      const element = parentOf(node);
      const range = new Range();
      range.selectNode(node);
      const box = range.getBoundingClientRect();
      const seen = element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
      if (seen && box.width && isClipped(element, box)) found.add(`clipped: ${node.data}`);
    } else if (node.nodeType === Node.ELEMENT_NODE && node.clientWidth) {
      if (
        node.matches(".stMain, .stage, .tool, .scroll") &&
        node.scrollWidth > node.clientWidth + 1
      )
        found.add(`overflows sideways: ${node.className}`);
      if (node.matches(".panel > .surface")) maps.push(node);
    }
  }
  const sides = maps.map((map) => Math.min(map.clientWidth, map.clientHeight));
  const isCompared = maps[0]?.closest(".comparing");
  if (isCompared && Math.abs(sides[0] - sides[sides.length / 2]) > 1)
    found.add(`two runs at two scales: ${sides}`);
  if (maps.length && !isCompared && Math.max(...sides) < smallestMap)
    found.add(`a map of ${Math.max(...sides)} px`);
  return [...found];
}
