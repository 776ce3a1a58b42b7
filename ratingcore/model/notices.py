"""Notices are sentences that tell a user what was assumed or left out."""


class WarningNotice(str):
    """A notice of something that may make the result wrong. A page shows these first."""

    __slots__ = ()


def warning(text: str) -> WarningNotice:
    return WarningNotice(f"Warning: {text}")
