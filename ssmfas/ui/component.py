"""Puts one of our ES modules on a page, as a Streamlit component."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from ssmfas.ui.routes import assets_path

# The real modules are plain files under assets/, which the browser loads and caches itself.
_LOADER = """
export default function (component) {
  const { module, json } = component.data;
  const start = ({ mount }) => mount({ ...component, data: JSON.parse(json) });
  const apologise = () => {
    const { parentElement: parent } = component;
    if (parent.querySelector(".stage, [role=alert]")) return;
    const textContent = "This view could not be fetched from the server. Reload the page.";
    parent.append(Object.assign(document.createElement("p"), { role: "alert", textContent }));
  };
  const mounted = import(new URL(module, location.href)).then(start, apologise);
  return () => mounted.then((leave) => leave?.());
}
"""


def mount_view(
    name: str, module: str, key: str, data: Mapping[str, Any], triggers: Sequence[str]
) -> Mapping[str, Any]:
    """Calls the `mount` of a module under assets/. Returns the values that it has triggered."""
    mount = st.components.v2.component(f"ssmfas_{name}", js=_LOADER)
    callbacks: dict[str, Any] = {f"on_{trigger}_change": lambda: None for trigger in triggers}
    # As text: given a nested dict, Streamlit imports pandas to see whether it is a table.
    packed = {"module": f"{assets_path()}/{module}", "json": json.dumps(data)}
    return mount(key=key, data=packed, **callbacks)
