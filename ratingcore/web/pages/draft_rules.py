"""The office's form, and the rule-set file that it gives."""

from typing import Any

from ratingcore.formats.ruleset.ruleset_writer import option_block
from ratingcore.io.files import Files
from ratingcore.io.given import hold
from ratingcore.io.toml import FORMAT_VERSION, load_toml
from ratingcore.model.errors import InputError
from ratingcore.web.pages import forms
from ratingcore.web.pages.view import Field, Group, View
from ratingcore.web.pages.visit import Visit
from ratingcore.web.pages.weights import fits_the_grid, weights_form

RULES_FILE = "rules.toml"
_METHODS = [("weights", "Weights, by wind and angle"), ("formula", "A formula")]
_NUMBERS = [("tot", "A time-on-time number (ToT)"), ("tod", "A time-on-distance number (ToD)")]
_EXAMPLE_OF_MORE = "Such as [facts] or [[divisions]]. It must begin with a heading in brackets."


class DraftRules:
    """Adds its groups to the view. `text` is the file, or None if the form has a fault."""

    def __init__(self, visit: Visit, view: View) -> None:
        self._visit, self._view = visit, view
        self._check = self._check_form()
        of_file = Group(
            "names",
            "Names in the file",
            [
                forms.text_field(visit, "rules.id", "Id of the rule set", "club"),
                forms.text_field(visit, "rules.name", "Its name", "Our club"),
            ],
            place="",
        )
        of_option = Group(
            "option-names",
            "",
            [
                forms.text_field(visit, "option.id", "Id of the option", "club-race"),
                forms.text_field(visit, "option.name", "Its name", "Club race"),
                forms.text_field(
                    visit, "option.source", "Its clause", "Our own rule", is_wide=True
                ),
            ],
            place="options[1]",
        )
        head = {"format": FORMAT_VERSION, **forms.values_of(of_file), "extends": visit.ruleset}
        option = forms.values_of(of_option)
        self.ruleset, self.option = head.get("id", ""), option.get("id", "")
        # With the id of an inherited check, it would replace that one.
        self.check = f"{self.ruleset}-check"
        if visit.edition.offers(self.option):
            of_option.fields[0].problems.append(
                "the rules have an option with this id; choose another"
            )
        number = self._number_form()
        self.against = self._against_form()
        more = forms.text_field(
            visit,
            "more",
            "More rules, in TOML",
            control="lines",
            hint=_EXAMPLE_OF_MORE,
            is_wide=True,
            key="",
        )
        _check_alone(more)
        of_file.items.append(of_option)
        view.groups += (
            self._check,
            of_file,
            Group("more-rules", "More rules", [more], folded=True),
        )
        self.more, self.text = more, None
        if not any(group.has_problems for group in view.groups):
            parts = [forms.as_toml(head), f"[[options]]\n{option_block(option | number)}"]
            if self.has_check:
                check = {"id": self.check, "about": "Entry rule", **forms.values_of(self._check)}
                parts.append(f"[[checks]]\n{option_block(check)}")
            self.text = "\n".join(filter(None, (*parts, more.value and f"{more.value}\n")))

    @property
    def has_check(self) -> bool:
        return bool(self._visit.text("check.require") or self._visit.text("check.when"))

    def _number_form(self) -> dict[str, Any]:
        visit, edition = self._visit, self._visit.edition
        method = forms.select(visit, "method", "It is made from", _METHODS, key="", is_wide=True)
        group = Group("number", "Your option", [method], place="options[1]")
        self._view.groups.append(group)
        if method.value == "formula":
            self._keep("weight.", "start")
            usual = f"tot('{edition.usual_option}') * (0.98 if season - Age_Year > 25 else 1)"
            hint = "It may use a certificate's figures, such as LOA, Draft, CDL and Age_Year."
            group.items += (
                forms.text_field(
                    visit, "formula", "Formula", usual, control="code", hint=hint, is_wide=True
                ),
                forms.select(
                    visit,
                    "gives",
                    "It gives",
                    _NUMBERS,
                    hint="A ToT is near 1, and a ToD near 600.",
                    is_wide=True,
                ),
            )
            return forms.values_of(group)
        self._keep("formula", "gives")
        options = {each.id: each for each in edition.options.values() if fits_the_grid(each)}
        choices = [(key, each.name) for key, each in options.items()]
        start = forms.select(
            visit, "start", "Fill the grid from", choices, "windward-leeward", key="", is_wide=True
        )
        is_new = start.value != visit.text("start.before") and visit.text("start") in (
            start.value,
            "",
        )
        group.items += (start, Field("start.before", "", start.value, control="hidden"))
        return {"matrix": weights_form(visit, group, options.get(start.value) if is_new else None)}

    def _keep(self, *prefixes: str) -> None:
        """What is typed under the other method is still there when the office goes back to it."""
        self._view.kept |= {k: v for k, v in self._visit.values.items() if k.startswith(prefixes)}

    def _against_form(self) -> str:
        edition = self._visit.edition
        choices = [(each.id, each.name) for each in edition.options.values()]
        field = forms.select(
            self._visit,
            "against",
            "Compare it with",
            choices,
            edition.usual_option or "",
            key="",
            is_wide=True,
        )
        self._view.groups[-1].items.append(field)
        return field.value

    def _check_form(self) -> Group:
        visit = self._visit
        items: list[Any] = [
            forms.text_field(
                visit,
                "check.require",
                "Every boat must have",
                control="code",
                hint="Such as Stability_Index >= 115",
                is_wide=True,
            ),
            forms.text_field(
                visit,
                "check.when",
                "But only when",
                control="code",
                hint="Such as LOA < 12. Blank is always.",
                is_wide=True,
            ),
            forms.text_field(visit, "check.clause", "Its clause", "Notice of race", is_wide=True),
        ]
        return Group("check", "A check, if you want one", items, place="checks[1]")


def _check_alone(more: Field) -> None:
    """Its errors then count their lines from its own first one."""
    if not more.value:
        return
    files = Files()
    try:
        load_toml(files, files.take(hold(more.value, RULES_FILE), RULES_FILE))
    except InputError as error:
        more.problems += (problem.removeprefix(f"{RULES_FILE}: ") for problem in error.problems)
        return
    lines = (line.strip() for line in more.value.splitlines())
    if not next((line for line in lines if line and line[0] != "#"), "[").startswith("["):
        more.problems.append("begin with a heading in brackets, such as [facts]")
