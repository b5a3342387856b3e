// Writes the experiment to the address and to this tab's storage, or reads both for a new session.

const KEY = "ssmfas-experiment";

/**
 * @param {object} component
 * @param {{ask?: string, link?: string, keep?: string}} component.data
 * @param {(name: string, value: object) => void} component.setTriggerValue
 */
export default function ({ data, setTriggerValue }) {
  if (!/\/experiments\/?$/.test(location.pathname)) return; // The visitor has just left the page.
  if (data.ask) {
    const kept = attempt(() => sessionStorage.getItem(KEY));
    setTriggerValue("answer", { address: location.search.slice(1), kept });
    return;
  }
  const search = data.link ? `?${data.link}` : "";
  if (search !== location.search)
    attempt(() => history.replaceState(history.state, "", location.pathname + search));
  attempt(() => {
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, data.keep);
  });
}

/**
 * A browser may refuse storage, or too many changes of address. The page works without either.
 * @param {() => any} action
 */
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}
