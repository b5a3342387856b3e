"""The one kind of error that users are meant to read."""


class InputError(ValueError):
    """Something the user gave cannot be used. The message is plain text and names the cause."""
