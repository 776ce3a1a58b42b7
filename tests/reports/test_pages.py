"""The pages that are published or signed, and workbooks as output."""

import csv
import io
import re

import openpyxl
import pytest

import invented
import ratingcore


def text_of(page):
    return " ".join(re.sub(r"<style.*?</style>|<[^>]+>", " ", page, flags=re.DOTALL).split())


@pytest.mark.usefixtures("here")
def test_the_record_has_each_boats_papers_margins_checklist_and_a_line_to_sign():
    page = ratingcore.render(ratingcore.check("regatta/regatta.xlsx"), "html")
    text = text_of(page)
    assert "with FinRating, limits of 2024" in text
    assert "Invented Midsummer Regatta, 13 June 2026" in text
    assert "Certificate INVENTED203, Invented 8.5, issued 1 March 2026" in text
    assert "A table boat of the type Invented Cruiser 29" in text
    assert "28.02 27 -1.02 fail" in text
    assert "28.02 m\u00b2" in text
    assert "Check that the mast is fixed at its step" in text
    assert text.count("Measurer Signature Date") == 20
    links, targets = re.findall(r'href="#(\w+)"', page), re.findall(r'<h2 id="(\w+)"', page)
    assert links == targets
    assert len(links) == 20


def test_results_have_starts_finishes_and_gaps_and_no_place_without_a_finish(sheet):
    results = sheet("boat,finish,code\nTern,12:00:00,\nGannet,12:00:00,\nSkua,,DNF\n")
    text = text_of(ratingcore.render(results, "html"))
    assert "9 May 2026, start 10:30:00. Scored time on time on All purpose" in text
    # 5400 x 0.9632 = 5201, which is 480 s behind 5400 x 0.8742 = 4721.
    assert "2 INV 34 Gannet 1:26:41 2 0:08:00 12:00:00 1:30:00 0.9632 INV 108 Skua 4 DNF" in text


def test_a_public_page_leaves_the_scorers_warnings_out(sheet, run):
    sheet("boat,finish\nTern,12:00:00\n", course="WL")
    assert "ignores course" in run("score", "e.toml", "--format", "html").stdout
    public = run("score", "e.toml", "--format", "html", "--public")
    assert "ignores course" not in public.stdout
    assert "ignores course" in public.stderr


@pytest.mark.usefixtures("here")
def test_a_boats_sheet_leads_with_her_rule_sets_own_number():
    rating = ratingcore.rate("fleet.json", "finrating", boat="Gannet")
    own = next(each for each in rating.boats[0].handicaps if each.option == "finrating")
    page = ratingcore.render(rating, "html")
    assert f'<p class="lead">FinRating: ToT {own.tot:.4f}' in page
    assert "Triple number windward/leeward, low" in page
    assert "triple-wl-low" not in page
    assert "her elapsed time is multiplied by it" in page


def test_an_audits_page_lists_every_row(write):
    feed = write("c.json", [invented.certificate(n, APHD=400.0) for n in range(1, 16)])
    page = ratingcore.render(ratingcore.audit(feed), "html")
    assert page.count(">APHD</td>") == 15


def test_a_workbook_has_the_rows_of_the_csv_with_numbers_as_numbers_and_text_as_text(write, run):
    write("c.json", [invented.certificate(1, YachtName="=1+1", SailNo="007")])
    given = ["rate", "c.json", "--option", "aph"]
    run(*given, "-o", "out.xlsx")
    sheet = openpyxl.load_workbook("out.xlsx").active
    header, row = csv.reader(io.StringIO(run(*given, "--format", "csv").stdout))
    assert [cell.value for cell in sheet[1]] == header
    cells = dict(zip(header, sheet[2], strict=True))
    assert (cells["name"].value, cells["name"].data_type) == ("=1+1", "s")
    assert cells["sail_number"].value == "007"
    assert (cells["tot"].value, cells["tot"].number_format) == (float(row[5]), "0.0000")
    assert "needs a file" in run(*given, "--format", "xlsx", status=2).stderr


def test_a_workbook_is_never_written_over_its_input(run):
    book = "regatta/regatta.xlsx"
    assert "an input file" in run("check", book, "-o", book, status=2).stderr
