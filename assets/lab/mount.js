// Joins the lab to Streamlit, which calls this again whenever the component's data changes.

import { Connection } from "../stage/connection.js";
import { mounter, socketUrl } from "../stage/mount.js";
import { Lab } from "./lab.js";

function update(mounted, parent, { token, socket, revision, options }) {
  const identity = JSON.stringify([token, options]);
  if (!mounted.stage || identity !== mounted.identity) {
    mounted.stage?.destroy();
    mounted.stage = new Lab(parent, new Connection(socketUrl(socket)), options);
    mounted.stage.connection.open(token, mounted.stage);
  } else if (revision !== mounted.revision) {
    mounted.stage.send({ do: "look" }, "look");
  }
  Object.assign(mounted, { identity, revision });
}

const sheets = ["../stage/stage.css", "lab.css"].map((path) => new URL(path, import.meta.url));
export const mount = mounter(update, ...sheets);
