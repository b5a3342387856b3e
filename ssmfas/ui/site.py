"""Where app.py, pages/ and assets/ are: in the installed package, or beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

SITE = _PACKAGE / "_site" if (_PACKAGE / "_site" / "app.py").exists() else _PACKAGE.parent
ASSETS = SITE / "assets"
