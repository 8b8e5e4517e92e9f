"""What each action does to a design's text, and what each study gives."""

import base64
import html
import re
import tomllib

import pytest

import tunnel
from tests.by_hand.rigs import LOOP
from tests.helpers import LINE
from tunnel.core.fields import keys
from tunnel.files.designs.reader import shipped_designs
from tunnel.parts import KINDS

# 1.2 kg/m3 at 10 m/s is a dynamic pressure of 60 Pa, so these lose 30 Pa and 120 Pa.
TWO_LOSSES = """\
circuit = "line"  # not a tunnel
speed = "10 m/s"
compressible = false
fluid = { density = "1.2 kg/m3", kinematic_viscosity = "1.5e-5 m2/s" }

# The first, as surveyed.
[[component]]
kind = "duct"
name = "A"
inlet = { diameter = "0.5 m" }
length = "1 m"
k = 0.5  # measured

# The second.
[[component]]
kind = "duct"
name = "B"
length = "1 m"
k = 2
"""


def act(served, text, action, *route, value="", **more):
    return served.view(text, edit={"action": action, "route": route, "value": value}, **more)


def test_an_edit_changes_one_value_and_keeps_every_comment(served):
    reply = act(served, TWO_LOSSES, "set", "component", 0, "k", value="1.5")
    assert reply["text"] == TWO_LOSSES.replace("k = 0.5", "k = 1.5")
    assert reply["baseline"]["parts"] == pytest.approx({"A": 90, "B": 120})


def test_the_change_since_the_baseline_is_shown(served):
    pinned = served.view(TWO_LOSSES)["baseline"]
    panes = act(served, TWO_LOSSES, "set", "component", 1, "k", value="1", baseline=pinned)["panes"]
    assert "−40 %" in panes["tiles"]  # 150 Pa to 90 Pa
    assert "−60 Pa" in panes["results"]


def test_us_units(served):
    assert "0.602" in served.view(TWO_LOSSES, units="us")["panes"]["tiles"]  # 150 Pa / 249.09


def test_a_part_moves_with_its_comments_and_the_first_section_stays_first(served):
    reply = act(served, TWO_LOSSES, "later", "component", 0)
    first, second = tomllib.loads(reply["text"])["component"]
    assert (first["name"], first["inlet"]) == ("B", {"diameter": "0.5 m"})
    assert "inlet" not in second
    assert reply["text"].index("# The second") < reply["text"].index("# The first")
    assert reply["selected"] == ["component", 1]


def test_a_part_is_removed_but_never_the_last(served):
    one = act(served, TWO_LOSSES, "remove", "component", 0)
    assert one["baseline"]["parts"] == pytest.approx({"B": 120})
    none = act(served, one["text"], "remove", "component", 0)
    assert none["refusal"] == "a circuit needs at least one part"
    assert none["text"] == one["text"]


def test_a_bad_value_is_kept_with_its_error_and_its_form(served):
    route = ["component", 1]
    reply = act(served, TWO_LOSSES, "set", *route, "length", value="3 kg", selected=route)
    assert "length" in reply["error"]
    assert list(reply["panes"]) == ["form"]
    assert 'value="3 kg"' in reply["panes"]["form"]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_part_can_be_added_and_has_a_field_for_each_key(served, kind):
    reply = act(served, LINE, "add", "component", 1, value=kind)
    assert tomllib.loads(reply["text"])["component"][1]["kind"] == kind
    labelled = set(re.findall(r'for="field-component-1-(\w+)', reply["panes"]["form"]))
    assert labelled >= set(keys(KINDS[kind]))


@pytest.mark.parametrize("name", shipped_designs())
def test_every_shipped_design_is_shown_and_its_parts_edited(served, name):
    text, design = served.ask("open", shipped=name)["text"], tunnel.load(name)
    reply = act(served, text, "set", "component", 0, "name", value="Renamed")
    assert reply["error"] is None
    assert reply["panes"]["drawing"].count("<title>") == len(design.solve().components)


def test_a_remedy_gives_a_design_that_loses_less(served, teaching):
    texts = served.study("advise", teaching)["texts"]
    before, after = (served.view(text)["baseline"]["figures"] for text in (teaching, texts[0]))
    assert after["Pressure loss"] < before["Pressure loss"]


def test_a_sweep_gives_values_for_the_pointer(served):
    swept = served.study("sweep", TWO_LOSSES, key="speed", low="10 m/s", high="20 m/s", points=3)
    assert "600 Pa at 20 m/s" in swept["html"]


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
    assert shown in " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())
    assert ("data:image" in page) == (study == "heat")


@pytest.mark.parametrize(
    ("file", "start"),
    [("specification.pdf", b"%PDF"), ("quotation.xlsx", b"PK"), ("outline.svg", b"<")],
)
def test_exports(served, teaching, file, start):
    taken = served.study("export", teaching, file=file)
    assert taken["file"] == f"design-{file}"
    assert base64.b64decode(taken["content"]).startswith(start)


def test_long_work_does_not_hold_up_an_edit_and_can_be_cancelled(served, teaching):
    job = served.ask("run", study="export", text=teaching, options={"file": "report.pdf"})["job"]
    assert served.view(TWO_LOSSES)["error"] is None
    served.ask("cancel", job=job)
    assert served.ask("poll", job=job) == {"done": True, "error": "The study was cancelled."}
