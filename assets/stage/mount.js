// Joins the stage to Streamlit, which calls this again whenever the component's data changes.

import { Address } from "./address.js";
import { Connection } from "./connection.js";
import { h } from "./dom.js";
import { Stage } from "./stage.js";

// Kept on the window: a server that restarts with newer scripts loads this module a second time.
const mounts = (window.ssmfasMounts ??= new WeakMap());

/** A component's mount function. `update(mounted, parent, data)` keeps its view in `mounted.stage`. */
export const mounter =
  (update, ...sheets) =>
  async (component) => {
    const { parentElement: parent, data } = component;
    if (!mounts.has(parent))
      mounts.set(parent, {
        styled: Promise.all(sheets.map((href) => addStyleSheet(parent, href))),
      });
    const mounted = mounts.get(parent);
    mounted.component = component;
    await mounted.styled;
    // The page may have been left meanwhile, and a view outside the document has no styles to read.
    if (mounted.component === component && parent.isConnected) update(mounted, parent, data);
    return () => {
      // Only a page that is really left, and not merely rerun, ends the stage.
      setTimeout(() => {
        if (mounted.component !== component) return;
        mounted.stage?.destroy();
        mounted.stage = null;
      }, 100);
    };
  };

export const mount = mounter(update, new URL("stage.css", import.meta.url));

export function socketUrl(path) {
  const url = new URL(path, location.href);
  url.protocol = url.protocol.replace("http", "ws");
  return url;
}

function addStyleSheet(parent, href) {
  return new Promise((resolve) =>
    parent.append(h("link", { rel: "stylesheet", href, onload: resolve, onerror: resolve })),
  );
}

function update(mounted, parent, { token, socket, options }) {
  const { notice, ...lasting } = options;
  if (!mounted.stage || JSON.stringify(lasting) !== mounted.options) {
    mounted.stage?.destroy();
    mounted.stage = new Stage(
      parent,
      new Connection(socketUrl(socket)),
      options,
      hostOf(mounted, options),
    );
    mounted.options = JSON.stringify(lasting);
    mounted.token = null;
  }
  if (token !== mounted.token) mounted.stage.connection.open(token, mounted.stage);
  mounted.token = token;
  if (notice) mounted.stage.notify(notice, true);
}

function hostOf(mounted, options) {
  const address = options.address ? new Address(options.hidden) : null;
  let syncTimer;
  return {
    shown: (frame) => address?.follow(frame),
    saved: () => address?.saved(),
    syncControls() {
      clearTimeout(syncTimer);
      syncTimer = setTimeout(() => mounted.component.setTriggerValue("sync", Date.now()), 80);
    },
    tryOnSeeds: options.seeds ? () => mounted.component.setTriggerValue("seeds", true) : null,
  };
}
