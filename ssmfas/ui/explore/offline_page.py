"""One HTML page that plays a recording with no server: the stage's own code, and the frames.

A recording is gzip, in base64, of the replies that a stage would get, each after its length in
4 bytes. The Share tool records in the browser, and `ssmfas.notebook` in Python.
"""

import posixpath
import re
from base64 import b64encode
from html import escape
from pathlib import Path

import msgspec

from ssmfas.ui.explore.protocol import StageOptions
from ssmfas.ui.site import ASSETS

_PLAYER = "explore/export/player.js"
_IMPORT = re.compile(r'(from\s+")(\.[^"]+)"')
_SHEET = re.compile(r'@import "([^"]+)";')


def page_around_recording(map_name: str, options: StageOptions, start: int = 0) -> tuple[str, str]:
    """The text before the recording, and the text after it. The page opens at iteration `start`."""
    # In a script, "</script>" would end the element even within a string.
    settings = msgspec.json.encode(options).decode().replace("<", "\\u003c")
    before = f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>SSMFAS on {escape(map_name)}</title>
<style>{_inlined(ASSETS / "explore" / "export" / "page.css")}</style>
<script type="importmap">{msgspec.json.encode({"imports": _modules()}).decode()}</script>
<script type="module">import {{ play }} from "{_PLAYER}";
play({settings}, {start}, \""""
    return before, '");</script></head><body></body></html>\n'


def _modules() -> dict[str, str]:
    """Each module as a data address. Relative imports become names in this import map."""
    modules = {}
    for path in [*(ASSETS / "core").rglob("*.js"), *(ASSETS / "explore").rglob("*.js")]:
        name = path.relative_to(ASSETS).as_posix()
        source = _with_bare_imports(path.read_text(encoding="utf-8"), name)
        modules[name] = f"data:text/javascript;base64,{b64encode(source.encode()).decode()}"
    return modules


def _inlined(sheet: Path) -> str:
    text = sheet.read_text(encoding="utf-8")
    return _SHEET.sub(lambda match: _inlined(sheet.parent / match[1]), text)


def _with_bare_imports(source: str, name: str) -> str:
    def bare(match: re.Match[str]) -> str:
        return f'{match[1]}{posixpath.normpath(f"{posixpath.dirname(name)}/{match[2]}")}"'

    return _IMPORT.sub(bare, source)
