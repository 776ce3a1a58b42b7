"""The API's calls. Each hands its arguments to a public function, and gives that one's JSON."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from msgspec import Struct

import ratingcore
from ratingcore.api.measure import measure_either
from ratingcore.api.protest import protest_of_files
from ratingcore.model.errors import InputError
from ratingcore.reports.data import to_json
from ratingcore.web import arguments
from ratingcore.web.job import Job
from ratingcore.web.messages import Message, Reply, encoded, refusal
from ratingcore.web.reading import read_arguments
from ratingcore.web.search import found_boats
from ratingcore.web.site import Site
from ratingcore.web.sorting import Role, Sorted

_BYTES_OF_A_QUICK_CALL = 1000
_OF_A_QUICK_RATING = {"boat", "ruleset", "option", "season", "wind", "derive", "explain"}


def _of_certificates(function: str, job: Job) -> object:
    ruleset = job.ruleset()
    if function == "audit":
        ruleset = job.asked or "all"
    certificates = job.certificates(ruleset, are_the_subject=True)
    return getattr(ratingcore, function)(certificates, ruleset, engine=job.engine, **job.given)


def _check(job: Job) -> object:
    boats = job.subject("boats", Sorted.boats_to_check)
    ruleset = job.ruleset(boats)
    certificates = job.certificates(ruleset)
    return ratingcore.check(
        boats, ruleset, certificates=certificates, engine=job.engine, **job.given
    )


def _measure(job: Job) -> object:
    boat = job.subject("boat", lambda sent: sent.boats_to_check() or sent.named(Role.SAILS))
    ruleset = job.ruleset(boat)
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
    return protest_of_files(sides, boat, job.ruleset(), job.engine, **job.given)


def _rulesets(job: Job) -> object:
    return ratingcore.list_rulesets(job.asked, engine=job.engine, **job.given)


def _options(job: Job) -> object:
    return ratingcore.list_options(job.ruleset(default="all"), engine=job.engine, **job.given)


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
        return refusal(error.problems, questions=error.questions)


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
        return refusal(error.problems, questions=error.questions)
    return None


def _answer(site: Site, route: str, given: dict[str, Any]) -> Reply:
    job = Job(site, given)
    return Reply(encoded(to_json(job.with_unread_files(CALLS[route].run(job)))))
