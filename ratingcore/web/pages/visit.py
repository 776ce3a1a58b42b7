"""One request for a page: what is typed, and the files and rules that are chosen."""

from collections import Counter
from functools import cached_property
from pathlib import PurePath

import attrs

from ratingcore.api.choosing import ruleset_named_in
from ratingcore.api.common import fleet_of
from ratingcore.formats.sources import Standby
from ratingcore.io.given import Held, hold
from ratingcore.io.sent import tidy_name
from ratingcore.model.certificate import Fleet
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.model.reading import Question, with_reading
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of
from ratingcore.web.messages import Form
from ratingcore.web.pages.answers import ANSWERS, PageAnswers
from ratingcore.web.site import INVENTED_FLEET, Site
from ratingcore.web.sorting import Role, Sorted

# A file of these kinds serves every page.
SHARED = (Role.FEED, Role.TYPES, Role.RULES)


class Visit:
    """`problems` are those of the files. While there are any, the page shows no result."""

    def __init__(self, site: Site, form: Form, of_certificates: tuple[Role, ...]) -> None:
        self.site, self.values = site, dict(form.fields)
        self.action, _, self.argument = self.values.pop("do", "").partition(":")
        self.download = self.values.pop("download", "")
        chosen = self.argument if self.action == "answer" else ""
        self.answers = PageAnswers(self.values.pop(ANSWERS, ""), chosen)
        by_name = {tidy_name(each.name): each for each in form.uploads}
        self.uploads = {each.name: hold(each.data, each.name) for each in by_name.values()}
        self.sorted = Sorted(self.uploads, site.setup.encoding, self.answers.standing)
        self.problems = [*self.sorted.problems, *self.answers.problems]
        self.rules = [self.uploads[name] for name in self.sorted.named(Role.RULES)]
        try:
            self.engine = self.engine_with()
        except InputError as error:
            self.problems += error.problems
            self.engine = site.engine((), self.uploads)
        self.ruleset = self._ruleset()
        self._of_certificates = of_certificates
        self.is_invented, self.has_own_feed = site.setup.is_invented, False
        self.questions: list[Question] = []
        self.fleet = self._fleet()

    def engine_with(self, *more_rules: Held) -> Engine:
        files: dict[str, object] = dict(self.uploads)
        # A file that was saved from the page may name the invented fleet.
        if self.site.setup.is_invented and INVENTED_FLEET not in map(tidy_name, files):
            files[INVENTED_FLEET] = self.site.setup.feeds[0]
        return self.site.engine([*self.rules, *more_rules], files)

    @property
    def catalogue(self) -> Catalogue:
        return catalogue_of(self.engine)

    def text(self, name: str, default: str = "") -> str:
        return self.values.get(name, default).strip()

    @cached_property
    def rulesets(self) -> list[tuple[str, str]]:
        """Their ids and names."""
        ids = self.catalogue.all_ids()[0]
        names = ((each, self.catalogue.ruleset(each).spec.name or each) for each in ids)
        return sorted(names, key=lambda pair: (pair[0] != "orc", pair[1].casefold()))

    def _ruleset(self) -> str:
        """A rule set whose file has just been added is chosen."""
        added = self.argument.split("/") if self.action == "added" else ()
        is_new = any(name in added for name in self.sorted.named(Role.RULES))
        chosen = self.text("ruleset")
        if chosen in dict(self.rulesets) and not is_new:
            return chosen
        return self.site.ruleset(self.engine).casefold()

    def ruleset_named_in(self, name: str) -> str | None:
        files = self.catalogue.files()
        return ruleset_named_in(files, files.take(name, name))

    def _fleet(self) -> Fleet:
        """A feed that is added takes the place of the server's. A table of types joins it."""
        names, own = self.sorted.named(*self._of_certificates), Fleet(())
        try:
            if names:
                held = [self.uploads[name] for name in names]
                own = fleet_of(held, self.catalogue, self.ruleset, None, self.answers.standing)
            if not all(each.is_a_type for each in own):
                self.is_invented, self.has_own_feed = False, True
                return own
            loaded = self.site.fleet(self.engine, self.ruleset)
        except InputError as error:
            self.problems += error.problems
            self.questions += error.questions
            return Fleet(())
        if not own:
            return loaded
        boats = tuple(each for each in loaded if not each.is_a_type)
        both = Standby(
            boats + own.certificates, loaded.rejected + own.rejected, loaded.notices + own.notices
        )
        return with_reading(both, own)

    def fleet_as(self, kind: type[Fleet]) -> Fleet:
        """A `Standby` gives way to the certificates that a file names, and a `Fleet` does not."""
        if type(self.fleet) is kind:
            return self.fleet
        return kind(**attrs.asdict(self.fleet, recurse=False))

    @property
    def feed_names(self) -> list[str]:
        sources = dict.fromkeys(each.source for each in self.fleet if not each.is_a_type)
        return [PurePath(source).name for source in sources]

    def edition_of(self, ruleset: str) -> Edition:
        """That of most of the certificates, whose options and keys a form should offer."""
        seasons = Counter(each.season for each in self.fleet)
        try:
            return self.engine.edition(ruleset, max(seasons, key=seasons.__getitem__, default=None))
        except InputError:
            return self.engine.edition(ruleset)

    @cached_property
    def edition(self) -> Edition:
        return self.edition_of(self.ruleset)

    def count_as_read(self, name: str) -> None:
        if sent := self.catalogue.sent:
            sent.read.add(name)

    def unused_files(self) -> list[str]:
        """A warning for each file that nothing has read."""
        read = self.catalogue.sent.read if self.catalogue.sent else set()
        others = set(self.sorted.named(*SHARED, *self._of_certificates))
        unused = [name for name in self.uploads if name not in read | others]
        return [
            warning(f"{name} is not used here. Remove it, or add the file that names it.")
            for name in unused
        ]
