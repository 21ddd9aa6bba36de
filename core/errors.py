"""The one exception that is meant for users' eyes."""


class InputError(ValueError):
    """A bad file, option or request. The message is a plain sentence that names the cause."""
