"""The arguments of each call. They are checked, and described to OpenAPI, from these classes."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

# The name of a file that is sent, a document, or a list of these or of rows.
File = str | dict[str, Any] | list[Any]
Names = str | list[str]
Season = Annotated[int, Meta(ge=1900, le=2200)]


class UnderRules(Struct, kw_only=True, forbid_unknown_fields=True):
    ruleset: str | None = None
    season: Season | None = None


class WithFiles(UnderRules, kw_only=True):
    rules: File | None = None
    files: dict[str, File] | None = None
    encoding: str | None = None
    columns: dict[str, str] | None = None
    words: dict[str, str] | None = None
    strict: bool | None = None


class Audit(WithFiles, kw_only=True):
    certificates: File | None = None


class Divide(Audit, kw_only=True):
    option: str | None = None
    facts: File | None = None


class Rate(Audit, kw_only=True):
    option: Names | None = None
    boat: Names | None = None
    wind: float | None = None
    derive: bool | None = None
    explain: bool | None = None
    facts: File | None = None


class Check(Audit, kw_only=True):
    boats: File | None = None
    facts: File | None = None


class Measure(Audit, kw_only=True):
    boat: File | None = None


class Score(Audit, kw_only=True):
    event: File | None = None
    facts: File | None = None


class Protest(WithFiles, kw_only=True):
    certificate: float | File | None = None
    measured: float | File
    boat: str | None = None
    entries: Annotated[int, Meta(ge=1, le=100_000)] | None = None
    pre_race: Literal["minor", "major"] | None = None
    office_error: bool | None = None


class Options(UnderRules, kw_only=True):
    option: str | None = None
    wind: float | None = None


class Boats(Struct, kw_only=True, forbid_unknown_fields=True):
    q: str = ""
    limit: Annotated[int, Meta(ge=1, le=100_000)] = 50


DESCRIPTIONS = {
    "ruleset": "The id of the rule set. By default, that of the last of `rules`.",
    "season": "The year whose edition is used. By default, that of the certificates.",
    "rules": "Rule sets of your own, for this request alone.",
    "files": "By name, the files that an argument or a document names: text, a document or rows.",
    "encoding": "The code page of uploaded files that are not UTF-8.",
    "columns": "What the headers of the sheets mean: a column's name, or `note`.",
    "words": "What the words in the sheets' cells mean.",
    "strict": "Whether an open question keeps a boat from passing.",
    "certificates": "Feeds, certificates or a table of types. By default, the server's.",
    "option": "An option's id or ORC's field name.",
    "facts": "A table with a `boat` column, and a column for each of the rule set's facts.",
    "boat": "A sail number, name or reference. For `measure`, the boat's document or file.",
    "wind": "A wind speed in knots, which chooses one band of a group of options.",
    "derive": "Work out every number, even where one is printed.",
    "explain": "Add to each handicap its weights, allowances, rounding and clause.",
    "boats": "A boat, an entry list or a regatta's workbook; or several.",
    "event": "An event, or an ORC Scorer file.",
    "certificate": "Her certificate or its APH. By default, that of `boat` on the server.",
    "measured": "The test certificate from the new measurements, or its APH.",
    "entries": "The number of entries in her class, to give a penalty in points.",
    "pre_race": "For a fault that is found before the event (ORC 305.1).",
    "office_error": "Whether the office issued her certificate wrongly (ORC 305.3).",
    "q": "A part of a name, sail number, type or reference.",
    "limit": "The most boats to list.",
}
