// A message over the stage. An error stays until it is closed.

import { fill, h, iconButton } from "./dom.js";

const NOTICE_SECONDS = 7;
const timers = new WeakMap();

export function showNotice(element, text, isError) {
  clearTimeout(timers.get(element));
  const close = () => fill(element);
  fill(element, h("span", {}, text), iconButton("Close the message", "close", close));
  element.classList.toggle("error", isError);
  if (!isError) timers.set(element, setTimeout(close, 1000 * NOTICE_SECONDS));
}
