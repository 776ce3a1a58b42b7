"""The page's four uses, from start to end in Chromium, on a laptop and on a phone."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from samples import ORCSC
from serving import serving

import invented
import ratingcore

pytestmark = pytest.mark.usefixtures("here")
on_both = pytest.mark.parametrize("user", [1280, 375], indirect=True)
expect.set_options(timeout=30_000)


class User:
    """`faults` are console messages, dialogs, and requests that go to another host."""

    def __init__(self, page, url):
        self.page, self.url, self.faults = page, url, []
        page.set_default_timeout(60_000)
        page.on("console", lambda message: self.faults.append(message.text))
        page.on("pageerror", self.faults.append)
        page.on("request", self._heed)

    def _heed(self, request):
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.faults.append(request.url)

    def wait(self):
        self.page.wait_for_selector("main[aria-busy=false]")

    def opens(self, path=""):
        self.page.goto(self.url + path)
        self.wait()

    def field(self, label, within=None):
        scope = self.page.get_by_role("group", name=within, exact=True) if within else self.page
        return scope.get_by_label(label, exact=True)

    def types(self, label, text, within=None):
        self.field(label, within).fill(str(text))
        self.wait()

    def chooses(self, label, value, within=None):
        self.field(label, within).select_option(value)
        self.wait()

    def finds(self, label, text):
        self.field(label).press_sequentially(text)
        self.page.keyboard.press("Enter")
        self.wait()

    def presses(self, name):
        self.page.get_by_role("button", name=name).press("Enter")
        self.wait()

    def adds(self, *files):
        self.page.set_input_files("#chooser", list(map(str, files)))
        self.wait()

    def saves(self, name):
        with self.page.expect_download() as download:
            self.presses(name)
        download.value.save_as(download.value.suggested_filename)
        return download.value.suggested_filename

    def sees(self, text, where="#result"):
        expect(self.page.locator(where)).to_contain_text(text)

    def looks(self):
        """Nothing is wider than the window, and axe finds nothing serious."""
        width = self.page.viewport_size["width"]
        assert self.page.evaluate("document.documentElement.scrollWidth") <= width
        # axe itself would otherwise ask for the style sheets, and be refused.
        found = Axe().run(self.page, options={"preload": False}).response["violations"]
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []

    def prints(self):
        self.page.emulate_media(media="print")
        text = self.page.locator("body").inner_text()
        assert self.page.pdf().startswith(b"%PDF")
        self.page.emulate_media(media="screen")
        return text


@pytest.fixture(scope="module")
def bare():
    with serving() as running:
        yield running


@pytest.fixture
def user(request, browser, bare):
    with browser.new_context(
        viewport={"width": getattr(request, "param", 1280), "height": 800}
    ) as window:
        someone = User(window.new_page(), bare.url)
        yield someone
        assert someone.faults == []


@on_both
def test_a_sailor(user):
    user.opens()
    user.looks()
    user.finds("Name or sail number", "gan")
    user.sees("ToT 0.9632, ToD 622.9 s/NM", "#summary")
    user.page.get_by_text("Why this number?").click()
    user.sees("Weight %")
    expect(user.page.get_by_role("img", name="Boat speed in knots")).to_be_visible()
    user.finds("Her name or sail number", "INV 7")
    # 3600 x (0.9632 / 0.8742 - 1) = 366.5 s, and 686.3 - 622.9 = 63.4 s
    user.sees("Gannet owes Tern 6 min 6.5 s for each hour")
    user.sees("Gannet owes Tern 1 min 3.4 s for each mile")
    user.types("HLU (m)", 12)
    user.types("HLP (m)", "4,8")
    user.sees("The new sail may not be used.")
    user.types("HLP (m)", 4)
    user.sees("The new sail is within her certificate.")
    user.looks()
    user.opens()
    user.sees("The new sail is within her certificate.")
    assert "Add files" not in user.prints()


@on_both
def test_a_measurer_types_one_boat(user, as_json, write):
    user.opens("measurer")
    user.presses("Gannet")
    user.types("Day of the race", "2026-06-13")
    for label, figure in (("P (m)", 12), ("E (m)", 4), ("Person 1", 80), ("Person 2", "165 lb")):
        user.types(label, figure)
    user.sees("incomplete", "#summary")
    for symbol, width in {"MHB": 0.15, "MUW": 0.85, "MTW": 1.5, "MHW": 2.55, "MQW": 3.35}.items():
        user.types(f"{symbol} (m)", width, "Sail 1")
    expect(user.page.locator("#summary .status")).to_have_text("pass")
    user.presses("Add a sail")
    expect(user.field("Kind", "Sail 2")).to_be_focused()
    user.types("HLU (m)", 12000, "Sail 2")
    expect(user.field("HLU (m)", "Sail 2")).to_have_accessible_description(
        re.compile("millimetres")
    )
    user.looks()
    user.types("HLU (m)", 12, "Sail 2")
    user.types("HLP (m)", 4.8, "Sail 2")
    user.opens("measurer")
    expect(user.page.locator("#summary .status")).to_have_text("fail")
    user.looks()
    write("invented-fleet.json", Path("fleet.json").read_bytes())
    checked = as_json("check", user.saves("Save her file"), status=1)
    assert checked["findings"][0]["message"].startswith("Sail 2: the measured area is 29.32")
    user.presses("Remove sail 2")
    expect(user.page.locator("#summary .status")).to_have_text("pass")
    record = user.prints()
    assert ("Signature" in record, "Add a sail" in record) == (True, False)
    user.adds(user.saves("Save her file"))
    expect(user.page.locator("#summary .status")).to_have_text("pass")


@on_both
def test_a_measurer_adds_a_workbook(user, run):
    user.opens("measurer")
    user.adds("regatta/regatta.xlsx")
    user.sees("fleet.json: no such file")
    user.adds("regatta/fleet.json", "finrating-table.csv")
    user.opens("measurer")
    user.sees("Boats: 15 pass, 4 fail, 1 incomplete.", "#summary")
    user.looks()
    assert user.prints().count("Signature") == 20
    record = Path(user.saves("Save the record")).read_text("utf-8")
    assert record == run("check", "regatta/regatta.xlsx", "--format", "html", status=1).stdout
    user.opens()
    user.sees("Avocet", "#inputs")


@on_both
def test_an_office(user, as_json):
    user.opens("office")
    user.chooses("Compare it with", "windward-leeward")
    user.sees("It moves no boat against the others.", "#summary")
    user.types("90° in 12 kt", 100)
    user.sees("These total 200, so they are scaled", "#inputs")
    user.looks()
    saved = user.saves("Save the rule set")
    assert tomllib.loads(Path(saved).read_text())["options"][0]["matrix"]["12"]["90"] == 50
    arguments = ("--rules", saved, "--option", "club-race", "--against", "windward-leeward")
    best = as_json("course", "compare", "fleet.json", *arguments)["boats"][0]
    user.sees(f"{best['name']} gains most: {best['gain']} s an hour", "#summary")
    user.chooses("It is made from", "formula")
    user.types("Formula", "tot('aph') * (0.98 if Draught > 2 else 1)")
    expect(user.field("Formula")).to_have_accessible_description(re.compile('did you mean "Draft"'))
    user.types("Formula", "tot('aph') * 0.98")
    user.types("Every boat must have", "LOA < 10")
    user.opens("office")
    lengths = [each["LOA"] for each in json.loads(Path("fleet.json").read_text())["rms"]]
    short = sum(length < 10 for length in lengths)
    user.sees(f"Your check: {6 - short} fail, 0 lack a figure, and {short} pass")
    user.looks()
    rated = as_json(
        "rate", "fleet.json", "--rules", user.saves("Save the rule set"), "--option", "club-race"
    )
    assert rated["boats"][0]["handicaps"][0]["tot"] == 0.8567  # 0.8742 x 0.98
    user.chooses("It is made from", "weights")
    expect(user.field("90° in 12 kt")).to_have_value("100")


@on_both
def test_a_scorer(user, write, run):
    user.opens("scorer")
    user.looks()
    user.adds(write("race.orcsc", ORCSC))
    user.sees("First: Invented 1", "#summary")
    user.presses("Remove race.orcsc")
    user.adds("fleet.json", write("race1.csv", Path("event/race1.csv").read_text()))
    expect(user.field("Start")).to_be_focused()
    user.types("Start", "2026-05-09T10:30")
    user.types("Name of the event", "Spring Cup")
    user.chooses("Method", "time-on-distance")
    user.sees("distance", "#problems")
    user.chooses("Method", "time-on-time")
    user.opens("scorer")
    user.sees("First: ", "#summary")
    user.looks()
    page = Path(user.saves("Save the page to publish")).read_text("utf-8")
    assert (
        page
        == run("score", user.saves("Save the event's file"), "--public", "--format", "html").stdout
    )
    assert "Spring Cup" in user.prints()


def test_a_rule_sets_facts_get_fields_of_their_own(user, write):
    facts = {"wooden": {"kind": "flag", "about": "Her hull is of wood"}}
    option = {"id": "own", "formula": "tot('aph') * (0.98 if wooden else 1)", "gives": "tot"}
    check = {"id": "wood", "clause": "Bay 1", "require": "wooden"}
    rules = {"id": "bay", "extends": "orc", "default_option": "own", "facts": facts}
    user.opens()
    user.adds(write("bay.toml", rules | {"options": [option], "checks": [check]}))
    user.presses("Tern")
    user.sees("it needs wooden")
    user.chooses("Wooden", "yes")
    user.sees("ToT 0.8567", "#summary")
    user.opens("measurer")
    user.presses("Tern")
    user.chooses("Wooden", "no")
    user.chooses("Rules", "orc")
    user.chooses("Rules", "bay")
    expect(user.page.locator("#summary .status")).to_have_text("fail")


def test_names_and_formulas_stay_text(user, write):
    name = '"><img src=x onerror=alert(1)></textarea><script>alert(2)</script>{{7*7}}'
    feed = write(
        "odd.json",
        [each | {"YachtName": name} for each in json.loads(Path("fleet.json").read_text())["rms"]],
    )
    user.opens()
    user.adds(feed)
    user.sees(name, "#inputs")
    user.finds("Name or sail number", "INV 7")
    user.sees(name)
    user.opens("office")
    user.sees(name)
    user.chooses("It is made from", "formula")
    user.types("Formula", name)
    user.opens("office")
    expect(user.field("Formula")).to_have_value(name)
    assert user.page.locator("main script, main img[src=x]").count() == 0


def test_nothing_that_is_typed_is_lost_while_the_server_answers(user):
    user.opens("measurer")
    user.presses("Gannet")
    user.field("Person 1").focus()
    for weight in ("81.5", "72.25", "63", "94"):
        user.page.keyboard.type(weight, delay=90)
        user.page.keyboard.press("Tab")
        user.wait()
    user.sees("Crew weight is 310.75 kg")


def test_a_server_that_has_gone_is_told(user):
    user.opens()
    user.page.route("**/*", lambda route: route.abort())
    user.types("Name or sail number", "tern")
    user.sees("The server does not answer", "#trouble")
    assert all("ERR_FAILED" in each for each in user.faults)
    user.faults.clear()


def test_each_boat_keeps_her_own_figures(user):
    user.opens("measurer")
    user.presses("Gannet")
    user.types("Person 1", 81)
    user.types("MHW (m)", 2.5)
    user.chooses("Kind", "headsail")
    user.chooses("Kind", "mainsail")
    user.presses("Change the boat")
    user.presses("Tern")
    expect(user.field("Person 1")).to_have_value("")
    user.presses("Change the boat")
    user.presses("Gannet")
    assert all(each in user.prints() for each in ("Person 1: 81", "MHW (m): 2.5"))


def test_a_table_boats_file_keeps_its_rule_set(user, as_json):
    user.opens("measurer")
    user.chooses("Rules", "finrating")
    user.adds("finrating-table.csv")
    user.finds("Name, sail number or type", "Cruiser 29")
    user.types("Day of the race", "2026-06-13")
    user.sees("incomplete", "#summary")
    assert as_json("check", user.saves("Save her file"), status=3)["ruleset"] == "finrating"


def test_a_club_race_needs_only_its_sheet_and_a_namesake_file_asks_first(user, write):
    user.opens("scorer")
    user.chooses("Rules", "portsmouth")
    user.adds(write("race.csv", "Boat,PY,Elapsed\nDuck,1100,0:55:00\nCoot,1000,0:51:00\n"))
    user.sees("First: Duck", "#summary")  # 3300 / 1.1 = 3000 s, against 3060 s
    asked = []
    user.page.on("dialog", lambda dialog: asked.append(dialog.message) or dialog.dismiss())
    user.adds(write("race.csv", "Boat,PY,Elapsed\nCoot,1000,0:51:00\n"))
    user.sees("First: Duck", "#summary")
    assert asked[0].startswith("Replace the race.csv")


def test_every_check_of_an_office_is_tried(user):
    user.opens("office")
    user.page.get_by_text("More rules", exact=True).click()
    user.types("More rules, in TOML", '[[checks]]\nid = "long"\nclause = "2"\nrequire = "LOA > 99"')
    user.sees("The check long: 6 fail")


def test_a_certificate_that_cannot_be_read_is_named(user, write):
    user.opens()
    user.adds(write("feed.json", [invented.certificate(1), {"YachtName": "Auk", "Allowances": 3}]))
    user.sees("certificate 2 (Auk)", "#warnings")


def test_a_second_check_does_not_replace_the_first(user):
    user.opens("office")
    user.types("Every boat must have", "LOA > 99")
    user.adds(first := user.saves("Save the rule set"))
    user.types("Id of the rule set", "later")
    user.types("Id of the option", "later-race")
    user.types("Every boat must have", "LOA > 1")
    user.sees("Your check: 0 fail")
    engine = ratingcore.Engine([first, user.saves("Save the rule set")])
    boat = {"certificate": {"boat": "Tern"}}
    assert (
        ratingcore.check(boat, "later", certificates="fleet.json", engine=engine).verdict == "fail"
    )


@on_both
def test_a_question_about_a_sheet_is_answered_with_a_button(user, write):
    write("race.csv", "boat,Sailed,<b>Berth\nTern,1:00:00,A4\nGannet,0:50:00,B2\n")
    race = {"option": "aph", "finishes": "race.csv"}
    user.opens("scorer")
    user.adds(write("cup.toml", {"races": [race]}), "race.csv")
    user.sees("no header row was found")
    user.presses('Read "Sailed" as elapsed')
    user.sees(
        "First: Gannet. Read the warnings before you publish. 1 question is open.", "#summary"
    )
    user.looks()
    user.presses('Set "<b>Berth" aside')
    expect(user.page.locator("#questions")).to_have_count(0)
    user.opens("scorer")
    user.sees("First: Gannet.", "#summary")
    assert tomllib.loads(user.field("Your answers").input_value()) == {
        "columns": {"Sailed": "elapsed", "<b>Berth": "note"}
    }
