"""Notices are sentences that tell a user what was assumed or left out."""


class WarningNotice(str):
    """A notice of something that may make the result wrong. A page shows these first."""

    __slots__ = ()


class QuestionNotice(WarningNotice):
    """An open question, among the notices. A report shows the question itself instead."""

    __slots__ = ()


def warning(text: str) -> WarningNotice:
    return WarningNotice(f"Warning: {text}")


def prefixed(prefix: str, notice: str) -> str:
    """The notice about some part of a result. A warning stays one."""
    if isinstance(notice, WarningNotice):
        return warning(prefix + notice.removeprefix("Warning: "))
    return prefix + notice
