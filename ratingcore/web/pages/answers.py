"""The answers that are given on a page: typed as TOML, or chosen from those of a question."""

import json
from contextlib import suppress
from typing import Any

import attrs
import tomli_w

from ratingcore.io.files import Files
from ratingcore.io.given import hold
from ratingcore.io.toml import load_toml, structure
from ratingcore.model.answers import Answers
from ratingcore.model.errors import InputError
from ratingcore.model.problems import Problems
from ratingcore.model.reading import NOTE, READ, Offer
from ratingcore.web.pages.view import Button, Field, Group

ANSWERS = "answers"


@attrs.frozen(kw_only=True)
class _Tables:
    columns: dict[str, str] = attrs.field(factory=dict)
    words: dict[str, str] = attrs.field(factory=dict)


class PageAnswers:
    """`chosen` is the answer of a button that has just been pressed, as JSON."""

    def __init__(self, text: str, chosen: str) -> None:
        self.text, self.problems, self._tables = text, list[str](), _Tables()
        try:
            if text.strip():
                files = Files()
                self._tables = _checked(
                    load_toml(files, files.take(hold(text, "answers.toml"), ""))
                )
            with suppress(ValueError, RecursionError):
                self._add(_checked(json.loads(chosen)))
        except InputError as error:
            self.problems += (
                each.replace("answers.toml", "Your answers") for each in error.problems
            )

    def _add(self, new: _Tables) -> None:
        self._tables.columns.update(new.columns)
        self._tables.words.update(new.words)
        self.text = tomli_w.dumps({kind: pairs for kind, pairs in self.tables.items() if pairs})

    @property
    def tables(self) -> dict[str, dict[str, str]]:
        return attrs.asdict(self._tables)

    @property
    def standing(self) -> Answers:
        return Answers(self._tables.columns, self._tables.words)

    def of_call(self) -> dict[str, Any]:
        """The keywords for a public function. The page is always strict."""
        return {**self.tables, "strict": True}

    def group(self) -> Group:
        hint = 'Under [columns] or [words], a line such as "Shirt" = "note"'
        field = Field(ANSWERS, "Your answers", self.text, control="lines", hint=hint, is_wide=True)
        return Group(ANSWERS, "What your sheets mean", [field], folded=True)


def _checked(data: object) -> _Tables:
    problems = Problems("answers.toml")
    tables = structure(data if isinstance(data, dict) else {}, _Tables, problems)
    problems.raise_any()
    return tables


def button_for(offer: Offer) -> Button:
    said = []
    for pairs in offer.values():
        for key, meaning in pairs.items():
            sheet, _, text = key.partition("/")
            text = {"": key, "*": sheet}.get(text, text)[:60]
            usual = {NOTE: f'Set "{text}" aside', READ: f'Keep "{text}" as read'}
            said.append(usual.get(meaning, f'Read "{text}" as {meaning}'))
    return Button("; ".join(said), f"answer:{json.dumps(offer)}")
