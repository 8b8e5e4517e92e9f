"""What each study gives the page, and what applying it does to the design's text."""

import ast
import base64
import difflib
import html
import re
import tomllib

import pytest

from tests.by_hand.rigs import LOOP
from tests.helpers import ROOT
from tests.web.test_editing import TWO_LOSSES
from tests.web.test_views import RAW
from tunnel.web.wording import plain


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


def test_a_remedy_gives_a_design_that_loses_less(served, teaching):
    planned = served.study("advise", teaching)["offers"][0]["text"]
    before, after = (served.view(text)["baseline"]["figures"] for text in (teaching, planned))
    assert after["Pressure loss"] < before["Pressure loss"]


def test_a_remedy_changes_only_its_own_lines(served, teaching):
    odd = teaching.replace('chord = "0.3 m"', "Chord='30 cm'   # ours").replace("\n\n", "\n\n\n")
    found = served.study("advise", odd)
    labels = re.findall(r'data-apply="\d+"[^>]*>([^<]*)', found["html"])
    text = found["offers"][labels.index("Apply: open Screen 1")]["text"]
    changed = [one for one in difflib.ndiff(odd.split("\n"), text.split("\n")) if one[0] in "+-"]
    assert [line.partition(" =")[0] for line in changed] == ["- pitch", "+ porosity"]


@pytest.mark.parametrize(
    ("task", "subject", "entries"),
    [
        ("adopt", "vane_axial_40", {}),
        ("nozzle", "", {"target": "55 m/s"}),
        ("upgrade", "", {"target": "44 m/s"}),
    ],
)
def test_no_study_rewrites_what_it_leaves_alone(served, teaching, task, subject, entries):
    odd = teaching.replace('wire = "0.35 mm"', "Wire='350 um'   # ours")
    found = served.study(task, odd, subject, **entries)
    for offer in found.get("offers") or [found]:
        assert "Wire='350 um'   # ours" in offer["text"]
        assert tomllib.loads(offer["text"]) != tomllib.loads(odd)
        assert served.view(offer["text"])["error"] is None


def test_a_sweep_gives_values_for_the_pointer(served):
    swept = served.study("sweep", TWO_LOSSES, key="speed", low="10 m/s", high="20 m/s", points="3")
    assert "600 Pa at 20 m/s" in swept["html"]


def test_a_sweep_says_in_words_what_each_point_breaks(served, teaching):
    """The first diffuser, of 3.4 m, is too steep at 1 m."""
    given = {"key": "First diffuser.length", "low": "1 m", "high": "3.4 m", "points": "2"}
    found = words(served.study("sweep", teaching, **given)["html"])
    assert re.search(r"Look at: [a-z, ]*diffuser angle.* Passes$", found)


@pytest.mark.parametrize(
    ("study", "options", "shown"),
    [
        ("uncertainty", {}, "The method's sum 375 18.8"),
        ("heat", {"hold": "25 degC"}, "Time constant 5 min"),
        ("heat", {"hold": "25 degC"}, "To hold a rise of 5 K"),
        ("audit", {}, "Test section inlet 0"),
    ],
)
def test_the_other_studies_show_their_figures(served, study, options, shown):
    text = LOOP[: LOOP.index("[curve]")] + LOOP[LOOP.index("[[component]]") :]
    page = served.study(study, text, **options)["html"]
    assert shown in words(page)
    assert ("data:image" in page) == (study == "heat")


def test_two_bids_of_one_name_are_refused(served, teaching):
    bid = (ROOT / "docs/data/quotation-a.csv").read_text()
    files = [served.upload(name, bid)["name"] for name in ("first.csv", "second.csv")]
    found = served.study("bids", teaching, tables={"bids": files})
    assert "second.csv: another bid is also named Invented A" in found["html"]


@pytest.mark.parametrize(
    ("file", "start"),
    [("specification.pdf", b"%PDF"), ("quotation.xlsx", b"PK"), ("outline.svg", b"<")],
)
def test_exports(served, teaching, file, start):
    taken = served.study("paper", teaching, file)
    assert taken["file"] == f"design-{file}"
    assert base64.b64decode(taken["content"]).startswith(start)


def test_long_work_does_not_hold_up_an_edit_and_can_be_cancelled(served, teaching):
    job = served.start("paper", teaching, "report.pdf")
    assert served.view(TWO_LOSSES)["error"] is None
    served.ask("cancel", job=job)
    assert served.ask("poll", job=job) == {"done": True, "error": "The study was cancelled."}


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("For the remedies, run tunnel noise.", "For the remedies, see “Noise”."),
        ("Give room_temperature in [heat].", "Give room temperature in “Heat and cooling”."),
        ('Set correlation = "borda".', "Set the correlation to borda."),
        ("By eckert, in eckert.csv", "By Eckert, in eckert.csv"),
        ("Screen 1.wire is 5 % off", "Screen 1, wire is 5 % off"),
        ("How max_rpm.csv and our_own_fan were read", "How max_rpm.csv and our_own_fan were read"),
    ],
)
def test_advice_is_put_in_the_pages_terms(said, shown):
    assert plain(said) == shown


def test_no_sentence_of_a_check_or_a_report_keeps_a_raw_name_on_the_page():
    folders = ("checks", "facility", "studies", "physics", "report/content")
    files = [path for one in folders for path in (ROOT / "tunnel" / one).rglob("*.py")]
    raw = []
    for path in (one for one in files if one.parent.name != "new"):
        nodes = list(ast.walk(ast.parse(path.read_bytes())))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            text = node.value if isinstance(node, ast.Constant) and node not in docstrings else ""
            if (
                isinstance(text, str)
                and re.search(r"[a-z]+ [a-z]+ [a-z]+", text)
                and "\\" not in text
            ):
                raw += [
                    (path.name, one)
                    for one in RAW.findall(plain(text + '"' * (text.count('"') % 2)))
                ]
    assert raw == []


def test_a_price_on_a_bid_does_not_stop_the_specification(served):
    text = served.ask("open", shipped="open-tunnel")["text"]
    priced = text.replace("[cost]", '[cost]\nprice = [{ fan = "Invented A", amount = 12 }]')
    bid = served.upload("priced.csv", (ROOT / "docs/data/quotation-a.csv").read_text())["name"]
    assert "Buy Invented A, for 12" in served.study("bids", priced, tables={"bids": [bid]})["html"]
    assert "Adopt Generic" in served.study("specification", priced, tables={"bids": [bid]})["html"]


def test_an_insert_that_is_fitted_is_sized_again_for_another_speed(served, teaching):
    """The same flow at 80 m/s, in place of 40, needs half of 0.36 m²."""
    fitted = served.study("nozzle", teaching, target="55 m/s")["offers"][0]["text"]
    found = words(served.study("nozzle", fitted, target="80 m/s")["html"])
    assert float(re.search(r"Throat .*?, ([\d.]+) m²", found)[1]) == pytest.approx(0.18, rel=0.01)
