"""The slime lab on screen."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ssmfas.ui.lab.embedding import embedded_lab

__all__ = ["embedded_lab"]


def __getattr__(name: str) -> Any:
    # The server's routes import this package, and the embedding imports the routes.
    if name in __all__:
        from ssmfas.ui.lab import embedding

        return getattr(embedding, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
