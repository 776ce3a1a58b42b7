"""The errors that a user can cause, each worded to be shown as it is."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ratingcore.model.reading import Question


class InputError(ValueError):
    """Bad input.

    Attributes:
        problems: One message for each fault, ready to show. Each names a place and a cause, and a
            remedy where there is one.
        questions: What was asked about the sheets before the fault stopped the work. An answer to
            one of them may mend it.

    Example:
        >>> try:
        ...     ratingcore.Boat(name="Auk", crew=[850])
        ... except ratingcore.InputError as error:
        ...     print(error.problems[0])
        crew[1] = 850 is outside 15 to 250 kg
    """

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems: tuple[str, ...] = problems
        self.questions: tuple[Question, ...] = ()

    def __str__(self) -> str:
        return "\n".join(self.problems)


class PluginError(InputError):
    """A plugin could not be loaded, clashes with another, or failed while it ran.

    It is an `InputError`, so one handler serves both.

    Example:
        >>> issubclass(ratingcore.PluginError, ratingcore.InputError)
        True
    """


class UnknownNumberError(InputError):
    """A boat has no number, since the facts that `missing` names are not given for her."""

    def __init__(self, *problems: str, missing: Iterable[str] = ()) -> None:
        super().__init__(*problems)
        self.missing = tuple(missing)


def lacking(missing: Sequence[str]) -> UnknownNumberError:
    return UnknownNumberError(f"it needs {', '.join(missing)}; add what she lacks", missing=missing)


class MissingError(Exception):
    """A formula needs a figure that is not given. Its text names the figure.

    A validator catches it, to say what is missing. From a rater, it refuses that one boat.

    Example:
        >>> str(kit.MissingError("LOA"))
        'LOA'
    """


def needs_routing_extra(what: str) -> str:
    return (
        f"{what} needs the extra ratingcore[routing], which is not installed; in ratingcore's "
        'folder, run pip install ".[routing]"'
    )


def located(place: str, error: ValueError) -> InputError:
    """The same error, with the place put before each of its problems."""
    problems = error.problems if isinstance(error, InputError) else (str(error),)
    kind = type(error) if isinstance(error, InputError) else InputError
    placed = kind(*(f"{place}: {problem}" if place else problem for problem in problems))
    vars(placed).update(vars(error) | {"problems": placed.problems})
    return placed


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """A clause to append to an error: the nearest known word, or else all of a short list."""
    import difflib

    names = list(known)
    by_fold = {name.casefold(): name for name in names}
    if close := difflib.get_close_matches(word.casefold()[:100], by_fold, n=1):
        # Two names may differ only in case, as Age_Year and age_year do.
        alike = [name for name in names if name.casefold() == close[0]]
        (nearest,) = difflib.get_close_matches(word[:100], alike, n=1, cutoff=0)
        return f'; did you mean "{nearest}"?'
    if otherwise:
        return f"; {otherwise}"
    if 0 < len(by_fold) <= 40:
        return f"; use one of {', '.join(by_fold.values())}"
    return ""
