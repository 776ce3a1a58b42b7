"""The API's calls. Each hands its arguments to a public function, and gives that one's JSON."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

import attrs
from msgspec import Struct

import ratingcore
from ratingcore.api.entered import implied_ruleset
from ratingcore.api.measure import measure_either
from ratingcore.api.protest import protest_of_files
from ratingcore.api.scoring import names_its_ruleset
from ratingcore.formats.sources import Standby
from ratingcore.io.given import Held, each_of, hold, is_no_row
from ratingcore.io.sent import Sent
from ratingcore.model.certificate import Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.plugins.engine import catalogue_of
from ratingcore.reports.data import to_json
from ratingcore.web import arguments
from ratingcore.web.messages import Message, Reply, encoded, refusal
from ratingcore.web.reading import read_arguments
from ratingcore.web.search import found_boats
from ratingcore.web.site import Site
from ratingcore.web.sorting import Role, Sorted

_BYTES_OF_A_QUICK_CALL = 1000
_OF_A_QUICK_RATING = {"boat", "ruleset", "option", "season", "wind", "derive", "explain"}


class Job:
    """One request. `given` has the arguments that are left for the public function."""

    def __init__(self, site: Site, given: dict[str, Any]) -> None:
        self._site, self.given = site, given
        self._encoding = given.pop("encoding", None)
        self._files = {name: hold(each, name) for name, each in given.pop("files", {}).items()}
        rules = [self._rules(*each) for each in each_of(given.pop("rules", []), "rules", is_no_row)]
        self.engine = site.engine(rules, self._files, self._encoding)
        self.ruleset: str | None = given.pop("ruleset", None)
        self._must_be_read: list[str] = []
        self.usual_ruleset = self.ruleset or site.usual_ruleset(self.engine)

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
            return Standby(fleet.certificates, fleet.rejected, fleet.notices)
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

    def ruleset_for(self, boats: Any) -> str | None:
        return self.ruleset or implied_ruleset(self.engine, boats, self.usual_ruleset)

    def ruleset_of_event(self, event: Any) -> str | None:
        """As for the command, `rules` only lend their options to an event that names none."""
        usual = self._site.setup.ruleset
        if self.ruleset or not usual or names_its_ruleset(self.engine, event):
            return self.ruleset
        return usual

    @cached_property
    def _uploads(self) -> Sorted:
        return Sorted(self._files, self._encoding or self._site.setup.encoding)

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


def _of_certificates(function: str, job: Job) -> object:
    ruleset = job.usual_ruleset or "orc"
    if function == "audit":
        ruleset = job.ruleset or "all"
    certificates = job.certificates(ruleset, are_the_subject=True)
    return getattr(ratingcore, function)(certificates, ruleset, engine=job.engine, **job.given)


def _check(job: Job) -> object:
    boats = job.subject("boats", Sorted.boats_to_check)
    ruleset = job.ruleset_for(boats)
    certificates = job.certificates(ruleset)
    return ratingcore.check(
        boats, ruleset, certificates=certificates, engine=job.engine, **job.given
    )


def _measure(job: Job) -> object:
    boat = job.subject("boat", lambda sent: sent.boats_to_check() or sent.named(Role.SAILS))
    ruleset = job.ruleset_for(boat)
    certificates = job.certificates(ruleset)
    return measure_either(boat, ruleset, job.engine, certificates=certificates, **job.given)


def _score(job: Job) -> object:
    event = job.subject("event", lambda sent: sent.named(Role.EVENT))
    ruleset = job.ruleset_of_event(event)
    certificates = job.certificates(ruleset)
    return ratingcore.score(
        event, certificates=certificates, ruleset=ruleset, engine=job.engine, **job.given
    )


def _protest(job: Job) -> object:
    boat, held = job.given.pop("boat", None), job.given.pop("certificate", None)
    if held is None and boat is None:
        raise InputError("certificate: it is missing; add it, or name the boat")
    sides = (job.loaded_fleet() if held is None else held, job.given.pop("measured"))
    return protest_of_files(sides, boat, job.usual_ruleset or "orc", job.engine, **job.given)


def _rulesets(job: Job) -> object:
    return ratingcore.list_rulesets(job.ruleset, engine=job.engine, **job.given)


def _options(job: Job) -> object:
    return ratingcore.list_options(job.usual_ruleset or "all", engine=job.engine, **job.given)


def _boats(job: Job) -> object:
    return found_boats(job.loaded_fleet().distinct(), job.given["q"], job.given["limit"])


class Call(NamedTuple):
    """`outputs` name the schemas of its answer."""

    method: str
    arguments: type[Struct]
    run: Callable[[Job], object]
    outputs: tuple[str, ...]
    summary: str


def _posted(name: str, given: type[Struct], run: Callable[[Job], object], summary: str) -> Call:
    return Call("POST", given, run, (name,), summary)


CALLS = {
    "rate": _posted(
        "rate", arguments.Rate, partial(_of_certificates, "rate"), "Give each boat her handicaps."
    ),
    "audit": _posted(
        "audit",
        arguments.Audit,
        partial(_of_certificates, "audit"),
        "Work out every printed number again.",
    ),
    "divide": _posted(
        "divide",
        arguments.Divide,
        partial(_of_certificates, "divide"),
        "Put each boat in her division.",
    ),
    "check": _posted("check", arguments.Check, _check, "Check whether boats may race."),
    "measure": Call(
        "POST",
        arguments.Measure,
        _measure,
        ("measure", "measure-fleet"),
        "Work out the sail areas of a boat or a fleet.",
    ),
    "protest": _posted("protest", arguments.Protest, _protest, "Decide a measurement protest."),
    "score": _posted("score", arguments.Score, _score, "Score an event's races and series."),
    "rulesets": Call(
        "GET",
        arguments.UnderRules,
        _rulesets,
        ("rulesets",),
        "List the rule sets, or describe one.",
    ),
    "options": Call("GET", arguments.Options, _options, ("options",), "List scoring options."),
    "boats": Call(
        "GET", arguments.Boats, _boats, (), "Find boats among the server's certificates."
    ),
}


def answer(site: Site, message: Message) -> Reply:
    try:
        return _answer(site, message.route, read_arguments(message, CALLS[message.route].arguments))
    except InputError as error:
        return refusal(error.problems)


def answer_if_quick(site: Site, message: Message) -> Reply | None:
    """Finding a boat or rating one takes less time than handing the work to another process."""
    is_small = len(message.body) <= _BYTES_OF_A_QUICK_CALL
    if not is_small or message.route not in ("rate", "boats"):
        return None
    try:
        given = read_arguments(message, CALLS[message.route].arguments)
        is_one_boat = isinstance(given.get("boat"), str) and given["boat"]
        is_quick = is_one_boat and given.keys() <= _OF_A_QUICK_RATING and not site.has_tables
        if is_quick or message.route == "boats":
            return _answer(site, message.route, given)
    except InputError as error:
        return refusal(error.problems)
    return None


def _answer(site: Site, route: str, given: dict[str, Any]) -> Reply:
    job = Job(site, given)
    return Reply(encoded(to_json(job.with_unread_files(CALLS[route].run(job)))))
