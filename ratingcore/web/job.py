"""One request to the API: its files, its rules, and the defaults for what it leaves out."""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs

import ratingcore
from ratingcore.api.choosing import ruleset_named_in
from ratingcore.formats.sources import Standby
from ratingcore.io.given import Held, each_of, hold, is_no_row
from ratingcore.io.sent import Sent
from ratingcore.model.answers import Answers
from ratingcore.model.certificate import Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.plugins.engine import catalogue_of
from ratingcore.web.site import Site
from ratingcore.web.sorting import Role, Sorted


class Job:
    """One request. `given` has the arguments that are left for the public function."""

    def __init__(self, site: Site, given: dict[str, Any]) -> None:
        self._site, self.given = site, given
        self._encoding = given.pop("encoding", None)
        self._files = {name: hold(each, name) for name, each in given.pop("files", {}).items()}
        rules = [self._rules(*each) for each in each_of(given.pop("rules", []), "rules", is_no_row)]
        self.engine = site.engine(rules, self._files, self._encoding)
        self.asked: str | None = given.pop("ruleset", None)
        self._must_be_read: list[str] = []

    def _rules(self, source: object, name: str) -> Held:
        if not isinstance(source, str):
            return hold(source, name)
        held = Sent(self._files).find(Path(source))
        if held is None:
            raise InputError(f"{source}: no such file among those that were sent; send it too")
        return self._files.pop(held.name)

    def loaded_fleet(self, ruleset: str | None = None) -> Fleet:
        return self._site.fleet(self.engine, ruleset)

    def certificates(self, ruleset: str | None, *, are_the_subject: bool = False) -> Any:
        """Those that are given; or else those among the uploads; or else the server's."""
        if "certificates" in self.given:
            return self.given.pop("certificates")
        if are_the_subject and self._uploads.problems:
            raise InputError(*self._uploads.problems)
        if are_the_subject and (sent := self._uploads.named(Role.FEED, Role.TYPES)):
            return sent
        if sent := self._uploads.named(Role.FEED):
            fleet = ratingcore.read_certificates(sent, engine=self.engine)
            return Standby.of(fleet)
        return self.loaded_fleet(ruleset)

    def subject(self, name: str, find: Callable[[Sorted], list[str]]) -> Any:
        """The argument; or else the uploads that can only be meant for it."""
        if name in self.given:
            return self.given.pop(name)
        found, self._must_be_read = find(self._uploads), self._uploads.named(Role.BOAT)
        if self._uploads.problems or not found:
            raise InputError(*self._uploads.problems or [f"{name}: it is missing; add it"])
        if len(found) > 1 and name != "boats":
            raise InputError(f"{name}: it could be {' or '.join(found)}; name one")
        return found if name == "boats" else found[0]

    def ruleset(self, documents: object = (), default: str = "orc") -> str:
        return self._site.ruleset(self.engine, self.asked, documents, default)

    def ruleset_of_event(self, event: Any) -> str | None:
        """As for the command, `rules` only lend their options to an event that names none."""
        files = catalogue_of(self.engine).files()
        if self.asked or ruleset_named_in(files, files.take(event, "event")):
            return self.asked
        return self._site.setup.ruleset

    @cached_property
    def _uploads(self) -> Sorted:
        answers = Answers(self.given.get("columns", {}), self.given.get("words", {}))
        return Sorted(self._files, self._encoding or self._site.setup.encoding, answers)

    def with_unread_files(self, result: Any) -> Any:
        sent = catalogue_of(self.engine).sent
        if not (sent and (unread := sent.unread())):
            return result
        if left_out := [name for name in unread if name in self._must_be_read]:
            raise InputError(
                f"{left_out[0]}: this boat is on no list that was sent; add her to one"
            )
        told = (
            warning(f"{name} was sent, but nothing names it; it is not used.") for name in unread
        )
        return attrs.evolve(result, notices=(*result.notices, *told))
