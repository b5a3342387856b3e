"""Lets a value show itself in a notebook."""


class Displayable:
    """`ssmfas.notebook` has the HTML for each subclass."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        # The one import that runs upwards. Jupyter asks the value itself, but drawing it takes the
        # layers above it. Nothing but a notebook calls this, so no other program loads them.
        from ssmfas.notebook import html_of

        return html_of(self)
