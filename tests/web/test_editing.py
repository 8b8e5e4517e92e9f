"""What each action does to a design's text."""

import re
import tomllib

import pytest

import tunnel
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


def test_an_edit_changes_one_value_and_keeps_every_comment(served):
    reply = served.edit(TWO_LOSSES, "set", "component", 0, "k", value="1.5")
    assert reply["text"] == TWO_LOSSES.replace("k = 0.5", "k = 1.5")
    assert reply["baseline"]["parts"] == pytest.approx({"A": 90, "B": 120})


def test_the_change_since_the_baseline_is_shown(served):
    pinned = served.view(TWO_LOSSES)["baseline"]
    panes = served.edit(TWO_LOSSES, "set", "component", 1, "k", value="1", baseline=pinned)["panes"]
    assert "−40 %" in panes["tiles"]  # 150 Pa to 90 Pa
    assert "−60 Pa" in panes["bars"]


def test_us_units(served):
    assert "0.602" in served.view(TWO_LOSSES, units="us")["panes"]["tiles"]  # 150 Pa / 249.09


def test_a_part_moves_with_its_comments_and_the_first_section_stays_first(served):
    reply = served.edit(TWO_LOSSES, "later", "component", 0)
    first, second = tomllib.loads(reply["text"])["component"]
    assert (first["name"], first["inlet"]) == ("B", {"diameter": "0.5 m"})
    assert "inlet" not in second
    assert reply["text"].index("# The second") < reply["text"].index("# The first")
    assert reply["selected"] == ["component", 1]


def test_a_part_is_removed_but_never_the_last(served):
    one = served.edit(TWO_LOSSES, "remove", "component", 0)
    assert one["baseline"]["parts"] == pytest.approx({"B": 120})
    none = served.edit(one["text"], "remove", "component", 0)
    assert none["refusal"] == "a circuit needs at least one part"
    assert none["text"] == one["text"]


def test_a_bad_value_is_kept_with_its_error_and_its_form(served):
    route = ["component", 1]
    reply = served.edit(TWO_LOSSES, "set", *route, "length", value="3 kg", selected=route)
    assert "length" in reply["error"]
    assert list(reply["panes"]) == ["list", "form"]
    assert 'value="3 kg"' in reply["panes"]["form"]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_part_can_be_added_and_has_a_field_for_each_key(served, kind):
    reply = served.edit(LINE, "add", "component", 1, value=kind)
    assert tomllib.loads(reply["text"])["component"][1]["kind"] == kind
    labelled = set(re.findall(r'id="field-component-1-(\w+)', reply["panes"]["form"]))
    assert labelled >= set(keys(KINDS[kind]))


@pytest.mark.parametrize("name", shipped_designs())
def test_every_shipped_design_is_shown_and_its_parts_edited(served, name):
    text, design = served.ask("open", shipped=name)["text"], tunnel.load(name)
    reply = served.edit(text, "set", "component", 0, "name", value="Renamed")
    assert reply["error"] is None
    assert reply["panes"]["drawing"].count("<title>") == len(design.solve().components)


NAMING = """
[[case]]
name = "Dusty"
set = { "screen 1.wire" = "0.6 mm", "Screen 2.wire" = "0.4 mm" }  # by eye

[[case]]
name = "Torn"
[case.set]
"Screen 1".pitch = "3 mm"

[[tolerance]]
key = "Screen 1.wire"
within = "5 %"

[[calibration]]
applies_to = "Screen 1"
factor = 1.2

[cost]
energy_price = 0.2
years = 10
discount_rate = "5 %"
price = [{ remedy = "open Screen 1", amount = 70 }]
"""


def test_all_that_names_a_part_follows_its_new_name(served, teaching):
    reply = served.edit(teaching + NAMING, "set", "component", 12, "name", value="Gauze no. 1")
    found = tomllib.loads(reply["text"])
    assert reply["error"] is None
    assert [one["set"] for one in found["case"]] == [
        {"Gauze no. 1.wire": "0.6 mm", "Screen 2.wire": "0.4 mm"},
        {"Gauze no. 1.pitch": "3 mm"},
    ]
    assert found["tolerance"][0]["key"] == "Gauze no. 1.wire"
    assert found["calibration"][0]["applies_to"] == "Gauze no. 1"
    assert found["cost"]["price"] == [{"remedy": "open Gauze no. 1", "amount": 70}]
    assert "# by eye" in reply["text"]


def test_what_goes_with_a_removed_part_is_named(served, teaching):
    reply = served.edit(teaching + NAMING, "remove", "component", 12)
    found = tomllib.loads(reply["text"])
    assert reply["error"] is None
    assert found["case"] == [{"name": "Dusty", "set": {"Screen 2.wire": "0.4 mm"}}]
    assert not found.keys() & {"tolerance", "calibration"}
    for gone in ('case "Torn"', 'case "Dusty"', "tolerance on Screen 1, wire", "calibration"):
        assert gone in reply["notice"]


def test_a_case_follows_a_part_whose_number_changes(served):
    case = '[[case]]\nname = "Rough"\nset = { "Duct 2.k" = 3 }\n'
    unnamed = re.sub('name = "[AB]"\n', "", TWO_LOSSES) + case
    for action, index, wanted in (
        ("add", 1, "Duct 3"),
        ("earlier", 1, "Duct 1"),
        ("remove", 0, "Duct"),
    ):
        reply = served.edit(unnamed, action, "component", index, value="duct")
        assert tomllib.loads(reply["text"])["case"][0]["set"] == {f"{wanted}.k": 3}


def test_two_parts_cannot_be_given_one_name(served):
    reply = served.edit(TWO_LOSSES, "set", "component", 0, "name", value="b")
    assert (reply["refusal"], reply["text"]) == ('another part is named "b"', TWO_LOSSES)


def test_cases_hours_costs_and_tolerances_are_typed_in_forms(served, teaching):
    text = teaching
    for action, route, value in (
        ("add", ["case", 0], ""),
        ("set", ["case", 0, "name"], "Wing"),
        ("vary", ["case", 0, "set"], "Test section.model.area"),
        ("set", ["case", 0, "set", "Test section.model.area"], "0.01 m2"),
        ("vary", ["case", 0, "set"], "Screen 1.wire"),
        ("add", ["usage", 0], ""),
        ("set", ["usage", 0, "hours"], "120 h"),
        ("set", ["cost", "energy_price"], "0.3"),
        ("price", ["cost", "item", "motor"], "900"),
        ("price", ["cost", "remedy", "larger vanes"], "50"),
        ("price", ["cost", "item", "motor"], "950"),
        ("price", ["cost", "remedy", "larger vanes"], ""),
        ("add", ["tolerance", 0], ""),
        ("set", ["tolerance", 0, "key"], "Corner 1.chord"),
        ("set", ["selection", "families"], ["vane_axial_40"]),
    ):
        reply = served.edit(text, action, *route, value=value)
        assert (reply["error"], reply["refusal"]) == (None, None)
        text = reply["text"]
    found = tomllib.loads(text)
    assert found["case"][0]["set"] == {
        "Test section.model.area": "0.01 m2",
        "Test section.model.drag_coefficient": 1,
        "Screen 1.wire": "0.56 mm",
    }
    assert found["usage"] == [{"speed": "40 m/s", "hours": "120 h"}]
    assert found["cost"] == {
        "energy_price": 0.3,
        "years": 10,
        "discount_rate": "5 %",
        "price": [{"item": "motor", "amount": 950}],
    }
    assert found["tolerance"] == [{"key": "Corner 1.chord", "within": "5 %"}]
    assert set(teaching.splitlines()) <= set(text.splitlines())


def resized(served, text, part, key, **sides):
    reply = {"text": text, "resized_from": None}
    for side, value in sides.items():
        route, was = ("component", part, key, side), reply["resized_from"]
        reply = served.edit(reply["text"], "set", *route, value=value, resized_from=was)
    return reply


def rules_broken(text, write):
    found = tunnel.load(write(text, "resized.toml")).solve().findings
    return {one.rule for one in found} & {"closure", "section-mismatch"}


def test_a_loop_is_scaled_with_its_test_section(served, teaching, write):
    """Twice as wide and 1.125 times as tall is 1.5 times as large."""
    reply = resized(served, teaching, 0, "inlet", width="1.2 m", height="0.675 m")
    assert reply["offers"] == ["scale", "reclose", "keep"]
    done = served.edit(reply["text"], "scale", resized_from=reply["resized_from"])
    parts = {one["name"]: one for one in tomllib.loads(done["text"])["component"]}
    assert parts["Corner 1"]["chord"] == "0.3 m"
    assert parts["First diffuser"]["outlet"] == {"width": "1.8 m", "height": "1.01 m"}
    assert parts["Fan transition"]["outlet"] == {"diameter": "1.68 m"}
    assert parts["Contraction"]["outlet"] == {"width": "1.2 m", "height": "0.675 m"}
    assert (parts["Contraction"]["length"], parts["Honeycomb"]["length"]) == ("2.4 m", "0.1 m")
    assert (done["offers"], rules_broken(done["text"], write)) == ([], set())


def test_a_loop_is_reclosed_round_its_test_section(served, teaching, write):
    """Only a length changes along the legs, so the facing diffuser takes up the 0.5 m."""
    reply = resized(served, teaching, 0, "inlet", width="0.55 m")
    longer = served.edit(
        reply["text"],
        "set",
        "component",
        0,
        "length",
        value="2 m",
        resized_from=reply["resized_from"],
    )
    assert "scale" in longer["offers"]
    done = served.edit(longer["text"], "reclose")
    assert "Second diffuser is 5.9 m" in done["notice"]
    assert rules_broken(done["text"], write) == set()


def test_a_size_that_is_put_back_needs_no_scaling(served, teaching):
    wider = resized(served, teaching, 0, "inlet", width="0.7 m")
    route, was = ("component", 0, "inlet", "width"), wider["resized_from"]
    assert (
        served.edit(wider["text"], "set", *route, value="60 cm", resized_from=was)["offers"] == []
    )


def test_a_loop_with_no_cross_legs_closes_by_one_length(served, write):
    text = served.ask("open", shipped="enp-1986")["text"]
    reply = resized(served, text, 0, "inlet", width="0.85 m")
    done = served.edit(reply["text"], "scale", resized_from=reply["resized_from"])
    assert (done["offers"], rules_broken(done["text"], write)) == ([], set())


def test_reclosing_names_a_length_that_it_stops_solving(served, teaching, write):
    """A test section 4 m longer would leave the first diffuser, of 3.4 m, less than nothing."""
    text = teaching.replace('"3.4 m"', '"auto"').replace('length = "1.5 m"', 'length = "5.5 m"')
    assert served.view(text)["offers"] == ["reclose"]
    done = served.edit(text, "reclose")
    assert "First diffuser no longer closes it, and is " in done["notice"]
    assert rules_broken(done["text"], write) == set()
