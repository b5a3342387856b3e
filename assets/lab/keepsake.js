// What the browser keeps of the lab: its set-up in the address, and the slime itself in this tab.

const STORAGE_KEY = "ssmfas-lab";
const LONGEST_LINK = 6000; // common proxies refuse a request line of 8 kB

export class Keepsake {
  constructor(lab, signal) {
    this.lab = lab;
    this.page = location.pathname;
    this.cameBy = location.search.slice(1);
    const store = () =>
      lab.frame && attempt(() => sessionStorage.setItem(STORAGE_KEY, JSON.stringify(this.#copy())));
    window.addEventListener("pagehide", store, { signal });
    signal.addEventListener("abort", store);
  }

  follow({ link }) {
    const query = link.length <= LONGEST_LINK ? `?${link}` : "";
    if (location.pathname === this.page && location.search !== query) {
      attempt(() => history.replaceState(history.state, "", this.page + query));
    }
  }

  /** For a server that does not know this lab: the slime as it was last seen, or else the link. */
  greeting() {
    if (this.lab.frame) return { saved: this.#copy() };
    const stored = attempt(() => JSON.parse(sessionStorage.getItem(STORAGE_KEY)));
    return {
      link: this.cameBy,
      saved: !this.cameBy || this.cameBy === stored?.link ? stored : null,
    };
  }

  #copy() {
    const { link, map, t, conductivity } = this.lab.frame;
    return { link, map: map.packed, t, conductivity: [...conductivity] };
  }
}

/** A browser may refuse storage, or too many changes of address. The lab works without either. */
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}
