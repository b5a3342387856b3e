"""The one kind of error that users are meant to read."""


class InputError(ValueError):
    """Something the user gave cannot be used. The message is plain text and names the cause."""


class PluginError(InputError):
    """A user's own rule or slime failed. The message gives its file and line."""
