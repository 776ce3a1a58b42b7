"""What a server is started with: its certificates and its rule sets."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from importlib.resources import files as package_files
from pathlib import Path
from typing import NamedTuple

from ratingcore.api.choosing import choose_ruleset
from ratingcore.api.common import Certificates, Several, offer_of, paths_of
from ratingcore.api.rating import read_certificates
from ratingcore.formats.certificates import FEED_SUFFIXES
from ratingcore.formats.sources import Standby
from ratingcore.io import limits
from ratingcore.io.files import Files
from ratingcore.io.given import Held, hold
from ratingcore.model.certificate import Certificate
from ratingcore.plugins.engine import Engine, catalogue_of

INVENTED_FLEET = "invented-fleet.json"


class Setup(NamedTuple):
    """Its files are all in memory, so a change on the disk changes no answer."""

    feeds: Sequence[Held | Certificate]
    rules: Sequence[Held]
    ruleset: str | None
    encoding: str | None
    is_invented: bool


def read_setup(
    certificates: Certificates, rules: Several, ruleset: str | None, encoding: str | None
) -> Setup:
    files = Files(encoding)
    offer = offer_of(files, certificates)
    paths = [each for path in offer.paths for each in files.expand(path, FEED_SUFFIXES)]
    feeds = [*offer.read, *_in_memory(files, paths)]
    invented = package_files(__package__).joinpath("static", INVENTED_FLEET)
    return Setup(
        feeds=feeds or [hold(invented.read_bytes(), INVENTED_FLEET)],
        rules=_in_memory(files, paths_of(files, rules, "rules")),
        ruleset=ruleset,
        encoding=encoding,
        is_invented=not feeds,
    )


def _in_memory(files: Files, paths: Iterable[Path]) -> list[Held]:
    return [hold(files.content(path, limits.FEED_BYTES), str(path)) for path in paths]


class Site:
    """A setup, read once by each process that answers requests."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self._engine = Engine(setup.rules, encoding=setup.encoding).confined_to({})
        self._engine.edition(self.ruleset(self._engine))
        self._fleets: dict[str, Standby] = {}

    def engine(
        self, rules: Sequence[Held], files: Mapping[str, object], encoding: str | None = None
    ) -> Engine:
        """A request's own rules get an engine of their own, so that they reach no other request."""
        engine = self._engine
        if rules or encoding:
            engine = Engine([*self.setup.rules, *rules], encoding=encoding or self.setup.encoding)
        return engine.confined_to(files)

    def _usual_ruleset(self, engine: Engine) -> str | None:
        """That of the request's last rule-set file; or else the server's own, if it has one."""
        given = catalogue_of(engine).given
        if len(given) > len(self.setup.rules):
            return given[-1]
        return self.setup.ruleset or catalogue_of(engine).last_given

    def ruleset(
        self, engine: Engine, asked: str | None = None, documents: object = (), default: str = "orc"
    ) -> str:
        usual = self._usual_ruleset(engine)
        return choose_ruleset(catalogue_of(engine), asked, usual, documents, default=default)

    @cached_property
    def has_tables(self) -> bool:
        """A table's columns are those of a rule set, so each rule set reads it anew."""
        feeds = (each for each in self.setup.feeds if isinstance(each, Held))
        return any(each.kind not in (".json", ".rms") for each in feeds)

    def fleet(self, engine: Engine | None = None, ruleset: str | None = None) -> Standby:
        engine = engine or self._engine
        catalogue = catalogue_of(engine)
        ruleset = ruleset or self._usual_ruleset(engine)
        if not self.has_tables:
            engine, ruleset = self._engine, None
        elif len(catalogue.given) > len(self.setup.rules):
            return self._read(engine, ruleset)
        key = (ruleset or "").casefold()
        if key not in self._fleets:
            self._fleets[key] = self._read(self._engine, ruleset)
        return self._fleets[key]

    def _read(self, engine: Engine, ruleset: str | None) -> Standby:
        fleet = read_certificates(self.setup.feeds, ruleset=ruleset, engine=engine)
        return Standby.of(fleet)
