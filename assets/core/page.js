// What every page of the app has, whether or not it holds a live view: the theme, the place of the
// controls, presenter mode, and a word to browsers that are too old.

import { queryOnScreen } from "./address.js";
import { button, h, setText } from "./dom.js";
import { findAddresses, isFramed, sharedLink } from "./links.js";
import { PRESENTING, isPresenting, present } from "./presenter.js";
import { showQrCode } from "./qr_dialog.js";

const OLDEST = "Chrome or Edge 111, Firefox 121 or Safari 16.4";
const NEEDS = {
  WebSockets: () => "WebSocket" in window,
  "the :has() selector": () => CSS.supports("selector(:has(a))"),
  "container queries": () => CSS.supports("container-type: inline-size"),
  "color-mix()": () => CSS.supports("color: color-mix(in srgb, red, blue)"),
  "rounded rectangles on a canvas": () => "roundRect" in CanvasRenderingContext2D.prototype,
  "Array.toSorted()": () => "toSorted" in Array.prototype,
};
const ROOM_FOR_A_COLUMN = 1100;
const PHONE = 700;

/** Where the controls go: in a column, the main ones in a dock, or all on a sheet over the dock. */
export function placeOfControls(width, presenting, allWanted) {
  if (width > ROOM_FOR_A_COLUMN && !presenting) return "column";
  if (!allWanted) return "dock";
  return width > PHONE ? "column" : "sheet";
}

export function mount() {
  if (document.querySelector(".page-buttons")) return;
  followTheme();
  const presenter = button("Present", () => present(!isPresenting()), { picture: "present" });
  const more = button("All controls", () => place(!allWanted), { kind: ".all-controls" });
  let allWanted = false;
  const place = (wanted = allWanted) => {
    allWanted = wanted;
    const { dataset } = document.documentElement;
    dataset.controls = placeOfControls(innerWidth, isPresenting(), allWanted);
    more.hidden = placeOfControls(innerWidth, isPresenting(), false) === "column";
    more.setAttribute("aria-expanded", allWanted);
    setText(more.firstChild, allWanted ? "Fewer controls" : "All controls");
    presenter.setAttribute("aria-pressed", isPresenting());
  };
  addEventListener("resize", () => place());
  document.documentElement.addEventListener(PRESENTING, () => place(false));
  place();
  const buttons = h("div.page-buttons", {}, sharingButtons(), presenter);
  document.body.append(h("aside", { "aria-label": "This screen" }, buttons, more, complaint()));
}

function sharingButtons() {
  findAddresses();
  addEventListener("online", findAddresses);
  const leave = () => open(sharedLink(queryOnScreen()), "_blank", "noopener");
  const named = (label, picture, act) => button(label, act, { picture, title: label });
  return [
    isFramed() && named("New tab", "outside", leave),
    named("QR code", "qr", () => showQrCode()),
  ];
}

/** Streamlit tells its theme only through the app's own style. */
function followTheme() {
  const app = document.querySelector(".stApp");
  const copy = () => (document.documentElement.dataset.theme = getComputedStyle(app).colorScheme);
  new MutationObserver(copy).observe(app, { attributeFilter: ["class"] });
  copy();
}

function complaint() {
  const missing = Object.keys(NEEDS).filter((name) => !NEEDS[name]());
  const words = `This browser lacks ${missing.join(", ")}, so the app may not work. It needs ${OLDEST}, or newer.`;
  const banner = h("p.old-browser", { role: "alert" }, words, " ");
  banner.append(button("Close", () => banner.remove()));
  return missing.length > 0 && banner;
}
