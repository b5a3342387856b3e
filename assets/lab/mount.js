// Joins the lab to Streamlit, which calls this again whenever the component's data changes.

import { Connection } from "../stage/connection.js";
import { mounter, socketUrl } from "../stage/mount.js";
import { Lab } from "./lab.js";

/** How each lab was set when its page was left, by token. */
const habits = new Map();

function update(mounted, parent, { token, socket, revision, options }) {
  // On its own page, a new token means a new server, and the lab carries on there.
  const identity = JSON.stringify([options.address || token, options]);
  if (!mounted.stage || identity !== mounted.identity) {
    mounted.stage?.destroy();
    if (!habits.has(token)) habits.set(token, {});
    const syncControls = () => mounted.component.setTriggerValue("sync", Date.now());
    const host = { syncControls, habits: habits.get(token) };
    mounted.stage = new Lab(parent, new Connection(socketUrl(socket)), options, host);
    mounted.token = null;
  }
  if (token !== mounted.token) mounted.stage.connection.open(token, mounted.stage);
  else if (revision !== mounted.revision) mounted.stage.send({ do: "look" }, "look");
  Object.assign(mounted, { identity, token, revision });
}

const sheets = ["../stage/stage.css", "lab.css"].map((path) => new URL(path, import.meta.url));
export const mount = mounter(update, ...sheets);
