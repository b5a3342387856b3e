// Keeps the browser's address, and this tab's storage, equal to the run on screen.

const STORAGE_KEY = "ssmfas-run";
const SHORTEST_GAP = 400; // browsers limit how often a page may rewrite its address

export function linkTo(frame, hidden) {
  const url = new URL(location.pathname, location.href);
  const query = [];
  if (frame.link.fits) query.push(`run=${frame.link.code}`);
  if (frame.link.fits && frame.t) query.push(`t=${frame.t}`);
  if (hidden.length) query.push(`hide=${hidden.map(encodeURIComponent).join(",")}`);
  url.search = query.join("&");
  return url.href;
}

export class Address {
  constructor(hidden) {
    this.hidden = hidden;
    this.page = location.pathname;
  }

  follow(frame) {
    this.frame = frame;
    if (!this.timer) this.#write();
  }

  /** The run that this tab showed before it was reloaded. It need not fit in an address. */
  saved() {
    try {
      return JSON.parse(sessionStorage.getItem(STORAGE_KEY));
    } catch {
      return null;
    }
  }

  #write() {
    const { frame } = this;
    this.frame = this.timer = null;
    if (!frame) return;
    this.timer = setTimeout(() => this.#write(), SHORTEST_GAP);
    const link = linkTo(frame, this.hidden);
    if (location.pathname === this.page && link !== location.href)
      history.replaceState(history.state, "", link);
    try {
      sessionStorage.removeItem(STORAGE_KEY);
      const saved = { code: frame.link.code, t: frame.t, link: frame.link.fits ? link : null };
      if (saved.code) sessionStorage.setItem(STORAGE_KEY, JSON.stringify(saved));
    } catch {
      // Storage is full or forbidden; the address still holds any run that fits in it.
    }
  }
}
