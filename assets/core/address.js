// Keeps the browser's address, and this tab's storage, equal to what is on screen.

import { h } from "./dom.js";

const SHORTEST_GAP = 400; // browsers limit how often a page may rewrite its address
export const TOO_LARGE =
  "This run is too large for a link. Save the run file and send that instead.";

/** @param {string | null} query */
export const linkWith = (query) => location.origin + location.pathname + (query ? `?${query}` : "");

export class Address {
  /**
   * @param {import("./shell.js").AnyShell} shell
   * @param {string} storageKey
   */
  constructor(shell, storageKey) {
    this.shell = shell;
    this.storageKey = storageKey;
    this.page = location.pathname;
    window.addEventListener("pagehide", () => this.#write(), { signal: shell.lifetime.signal });
  }

  follow() {
    this.stale = true;
    if (!this.timer) this.#write();
  }

  /** What this tab showed before it was reloaded. It need not fit in an address. */
  stored() {
    const kept = attempt(() => JSON.parse(sessionStorage.getItem(this.storageKey)));
    return { saved: kept?.saved, resumed: kept?.link === location.href };
  }

  async copy(query = this.shell.query()) {
    if (query == null) return this.shell.notify(TOO_LARGE);
    const link = linkWith(query);
    try {
      await navigator.clipboard.writeText(link);
    } catch {
      // A classroom's plain http has no clipboard interface, but the older way still works there.
      const field = this.shell.root.appendChild(h("input", { value: link }));
      field.select();
      const copied = document.execCommand("copy");
      field.remove();
      if (!copied) return this.shell.notify("Copy the link from the browser's address bar.");
    }
    this.shell.notify("Link copied. It restores the map and the settings.");
  }

  #write() {
    this.timer = this.stale && setTimeout(() => this.#write(), SHORTEST_GAP);
    if (!this.stale) return;
    this.stale = false;
    const [query, saved] = [this.shell.query(), this.shell.snapshot()];
    const link = linkWith(query);
    if (location.pathname === this.page && link !== location.href)
      attempt(() => history.replaceState(history.state, "", link));
    attempt(() => {
      sessionStorage.removeItem(this.storageKey);
      sessionStorage.setItem(this.storageKey, JSON.stringify({ saved, link: query && link }));
    });
  }
}

/** A browser may refuse storage, or too many changes of address. The view works without either. */
export function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}
