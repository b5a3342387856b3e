// Joins the stage to Streamlit, which calls this again whenever the component's data changes.

import { Address } from "./address.js";
import { Connection } from "./connection.js";
import { h } from "./dom.js";
import { Stage } from "./stage.js";

const mounts = new WeakMap();

export async function mount(component) {
  const { parentElement: parent, data } = component;
  if (!mounts.has(parent)) mounts.set(parent, { styled: addStyleSheet(parent) });
  const mounted = mounts.get(parent);
  mounted.component = component;
  await mounted.styled;
  if (mounted.component === component) update(mounted, parent, data);
  return () => {
    // Only a page that is really left, and not merely rerun, ends the stage.
    setTimeout(() => {
      if (mounted.component !== component) return;
      mounted.stage?.destroy();
      mounted.stage = null;
    }, 100);
  };
}

function addStyleSheet(parent) {
  return new Promise((resolve) => {
    const href = new URL("stage.css", import.meta.url);
    parent.append(h("link", { rel: "stylesheet", href, onload: resolve, onerror: resolve }));
  });
}

function update(mounted, parent, { token, socket, options }) {
  const { notice, ...lasting } = options;
  if (!mounted.stage || JSON.stringify(lasting) !== mounted.options) {
    mounted.stage?.destroy();
    const url = new URL(socket, location.href);
    url.protocol = url.protocol.replace("http", "ws");
    mounted.stage = new Stage(parent, new Connection(url), options, hostOf(mounted, options));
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
