// Links for other people: an address that they can reach, without this frame's embedding.

const EMBEDDING = /^embed(_options)?=/i;
const LOCAL = /^(127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|(.*\.)?localhost)$/;

/**
 * @typedef {object} Addresses What the server knows of itself. Each address ends with a slash.
 * @property {string | null} public The one that the host has set.
 * @property {string[]} network
 * @property {boolean} isOpen Whether it listens for other computers.
 */

/** @type {Addresses} */
let known = { public: null, network: [], isOpen: false };
let preferred = "";

const partsOf = (search) => search.slice(1).split("&").filter(Boolean);
const withQuery = (url, parts) => url + (parts.length ? `?${parts.join("&")}` : "");

export const ownRoot = () => new URL(".", location.href).href;
export const pageName = () => location.pathname.split("/").at(-1);
export const isFramed = () => window.parent !== window;

/** The address's query, less Streamlit's `embed` and `embed_options`. */
export const pageQuery = () =>
  partsOf(location.search)
    .filter((part) => !EMBEDDING.test(part))
    .join("&");

/** This tab's own address with another query. It stays embedded if it is. */
export function ownLink(query) {
  const embedding = partsOf(location.search).filter((part) => EMBEDDING.test(part));
  return withQuery(location.origin + location.pathname, [query, ...embedding].filter(Boolean));
}

/** Asks again each time, since a laptop may join the room's network after the app has started. */
export async function findAddresses() {
  const response = await fetch(`${ownRoot()}_ssmfas/addresses`).catch(() => null);
  known = (await response?.json().catch(() => null)) ?? known;
}

/** The app's first page as others reach it, best first. Empty if only this computer can. */
export function sharedRoots(addresses = known) {
  if (addresses.public) return [addresses.public];
  if (!LOCAL.test(location.hostname)) return [ownRoot()];
  return [...addresses.network].sort((a, b) => Number(b === preferred) - Number(a === preferred));
}

/** @param {string} root */
export function preferRoot(root) {
  preferred = root;
}

/** @param {string | null} query */
export const sharedLink = (query) =>
  withQuery((sharedRoots()[0] ?? ownRoot()) + pageName(), query ? [query] : []);

/** Why nobody else can open a link, and what to do. Empty if they can. */
export function whyLocal() {
  if (sharedRoots().length) return "";
  return known.isOpen
    ? "This computer is on no network, so only it can open the link. Join the room's Wi-Fi."
    : "Only this computer can open the link. To let others in, start the app with --host 0.0.0.0.";
}

/** @param {string} query */
export function iframeFor(query) {
  const source = sharedLink(`${query}&embed=true`).replaceAll("&", "&amp;");
  return (
    `<iframe src="${source}" title="SSMFAS explorer" allow="fullscreen; clipboard-write" ` +
    'style="width: 100%; height: 700px; border: 0"></iframe>'
  );
}
