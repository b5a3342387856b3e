"""The lab as a Streamlit component."""

from collections.abc import Sequence

import streamlit as st

from ssmfas.ui.lab.session import LabSession
from ssmfas.ui.routes import SOCKET_PATH, assets_path
from ssmfas.ui.stage import LOADER

PANELS = ("pressure", "reference")


def lab(
    session: LabSession,
    key: str,
    height: str,
    panels: Sequence[str] = PANELS,
    concealed: bool = False,
    address: bool = False,
) -> None:
    """`panels` stand beside the tubes. `concealed` keeps NetworkX's answer behind a button.

    With `address`, the browser's address follows the lab, and a reload brings it back.
    """
    options = {"height": height, "panels": ["slime", *panels], "concealed": concealed}
    data = {
        "module": "lab/mount.js",
        "assets": assets_path(),
        "socket": f"{SOCKET_PATH}/lab",
        "token": session.token,
        "revision": session.revision,
        "options": {**options, "address": address},
    }
    mount = st.components.v2.component("ssmfas_lab", js=LOADER)
    mount(key=key, data=data, on_sync_change=lambda: None)
