"""The error that means "unusable input", as opposed to "impossible" or "out of time"."""


class InputError(ValueError):
    """Input or arguments that cannot be used. The message names the place and the cause."""


class InputNotice(UserWarning):
    """Input that was read, but perhaps not as meant: an ignored column, say."""


class InputWarning(InputNotice):
    """A notice that the campus as read may lack something that its files say."""
