"""The lab as a Streamlit component."""

from collections.abc import Sequence

from ssmfas.ui.component import mount_view
from ssmfas.ui.lab.session import LabSession
from ssmfas.ui.routes import SOCKET_PATH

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
        "socket": f"{SOCKET_PATH}/lab",
        "token": session.token,
        "revision": session.revision,
        "options": {**options, "address": address},
    }
    mount_view("lab", "lab/mount.js", key, data, ["sync"])
