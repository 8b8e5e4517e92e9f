"""The purchase paper, on bids that give their duty at exactly the speed of their curves."""

import pytest
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import LINE, TWO_YEARS, missing
from tests.fans.rigs import read, table
from tests.helpers import DATA

# The line needs 120 Pa at 10 m³/s, which 320 - 20 Q Pa gives. A kilowatt costs 200 a year.
BUYER = """
selection = { margin = "0 %", families = [] }
usage = [{ speed = "10 m/s", hours = "1000 h" }]
cost = { energy_price = 0.2, years = 2, discount_rate = "25 %", currency = "EUR", price = [PRICES] }
"""
HOUR = 3600


def bid(name, watts, price=None, **facts):
    facts = {"model": name, "wheel": "axial", **facts} | ({"price": price} if price else {})
    return read(table(320, 20, power="electrical input", watts=(watts, 0), **facts))


@pytest.fixture
def buyer(write):
    return lambda prices="": t.load(write(BUYER.replace("PRICES", prices) + LINE))


def first_page(study):
    study.write("paper.pdf")
    return " ".join(PdfReader("paper.pdf").pages[0].extract_text().split())


def met(fan):
    return {one.clause: one.met for one in fan.compliance}


def test_the_price_and_the_hours_at_which_the_order_flips(buyer):
    study = t.select_fans(buyer(), curves=[bid("Lean", 2000, 1100), bid("Cheap", 2150, 1000)])
    (rival,), saved = study.recommendation.rivals, 30 * TWO_YEARS
    assert (study.recommendation.name, rival.name) == ("Cheap", "Lean")
    assert rival.extra_cost == approx(100 - saved)
    assert rival.wins_below_price == approx(1000 + saved)
    assert (rival.wins_at_use, rival.wins_with_more_use) == (approx(1e5 / saved * HOUR), True)
    assert not missing(
        first_page(study),
        "Buy Cheap, for 1000 EUR. With its electricity over 2 years, it costs 1619 EUR, which is "
        "57 EUR less than the next bid, Lean.",
        "at a price below 1043 EUR, or if the tunnel ran more than 2300 h a year",
    )


def test_a_dearer_winner_loses_with_less_use(buyer):
    study = t.select_fans(buyer(), curves=[bid("Lean", 2000, 1020), bid("Cheap", 2150, 1000)])
    (rival,) = study.recommendation.rivals
    assert rival.wins_at_use == approx(1000 * 20 / (30 * TWO_YEARS) * HOUR)
    assert (rival.name, rival.wins_with_more_use) == ("Cheap", False)


def test_a_motor_that_is_priced_apart_counts_against_the_bid_that_lacks_one(buyer):
    design = buyer('{ item = "motor", amount = 300 }, { item = "inverter", amount = 50 }')
    bids = [bid("Lean", 2000, 1100, motor="3 kW"), bid("Cheap", 2150, 1000)]
    study = t.select_fans(design, curves=bids)
    lean, cheap = study.candidates
    assert study.recommendation.rivals[0].wins_below_price == approx(800 - 30 * TWO_YEARS)
    twins = t.select_fans(design, curves=bids[:1], count=2).candidates[0]
    assert twins.whole_price == 2 * 1150
    assert (lean.name, lean.whole_price, cheap.price, cheap.whole_price) == (
        "Lean",
        1150,
        1000,
        1350,
    )
    assert cheap.life_cycle_cost == approx(1350 + 430 * TWO_YEARS)


def test_a_casing_with_no_price_is_named_and_one_with_a_price_turns_the_order(write):
    bids, shipped = [DATA / "quotation-a.csv", DATA / "quotation-b.csv"], t.load("open-tunnel")
    study = t.select_fans(shipped, curves=bids, families=[])
    assert study.candidates[0].missing_prices == ("casing",)
    assert "If the casing costs more than that" in first_page(study)
    priced = write('extends = "open-tunnel"\ncost.price = [{ item = "casing", amount = 900 }]')
    first, second = t.select_fans(t.load(priced), curves=bids, families=[]).candidates
    assert (first.name, second.whole_price, second.missing_prices) == ("Invented A", 4000, ())


def test_a_bid_with_no_price_is_named(buyer):
    study = t.select_fans(buyer(), curves=[bid("Lean", 2000), bid("Cheap", 2150, 1000)])
    assert study.candidates[1].missing_prices == ("fan",)
    assert "Get a price for Lean." in first_page(study)


def test_a_bid_that_fails_a_clause_does_not_win_in_silence(buyer):
    """At best it gives 1280 W of 2500, where the EU asks 57.7 % of an axial fan."""
    study = t.select_fans(buyer(), curves=[bid("Lean", 2000, 1100), bid("Poor", 2500, 600)])
    assert study.recommendation.failed_clauses == ("efficiency rule",)
    assert not missing(
        first_page(study),
        "fails the specification on efficiency rule",
        "Otherwise buy Lean, which costs 356 EUR more to own",
        "at least 57.7 %",
        "51.2 %",
    )


@pytest.mark.parametrize(
    ("facts", "limits", "clause", "result"),
    [
        ({"motor": "3 kW"}, {}, "motor", True),
        ({"motor": "1.8 kW"}, {}, "motor", False),
        ({"motor": "1.1 kW"}, {}, "motor", False),
        ({}, {}, "motor", None),
        ({"delivery": "8 weeks"}, {"max_delivery": 8}, "delivery", True),
        ({"delivery": "9 weeks"}, {"max_delivery": 8}, "delivery", False),
        ({}, {"max_delivery": 8}, "delivery", None),
        ({"sound_power": "85"}, {"max_sound_power": 86}, "noise", True),
        ({"sound_power": "87"}, {"max_sound_power": 86}, "noise", False),
        ({"diameter": "0.9 m"}, {"max_diameter": 0.8}, "size", False),
        ({"diameter": "0.9 m"}, {}, "size", True),
        ({"max_speed": "1450 rpm"}, {"margin": 0.1}, "duty", False),
        ({}, {"margin": 0.1}, "shaft speed", None),
        ({}, {"max_rpm": 1400}, "shaft speed", False),
        ({}, {}, "efficiency rule", True),
    ],
)
def test_each_clause(buyer, facts, limits, clause, result):
    study = t.select_fans(buyer(), curves=[bid("Lean", 2000, 1100, **facts)], **limits)
    (fan,) = (*study.candidates, *study.rejected)
    assert met(fan)[clause] is result
    assert (f"fails on {clause}" in first_page(study).lower()) == (result is False)


def test_an_estimate_of_the_noise_meets_a_limit_only_with_all_of_its_band(buyer):
    def judged(**limits):
        return t.select_fans(buyer(), curves=[bid("Lean", 2000)], **limits).candidates[0]

    loudest = judged().sound.band[1]
    results = [met(judged(max_sound_power=loudest + more))["noise"] for more in (-1, 1)]
    assert results == [None, True]


def test_each_case_has_its_duty_and_the_stall_margin_is_the_least():
    study = t.select_fans(
        t.load("open-tunnel"), curves=[DATA / "quotation-b.csv"], families=[], stall_margin=0.2
    )
    clauses = met(study.candidates[0])
    assert [name for name in clauses if name.startswith("duty")] == [
        "duty, As drawn",
        "duty, Largest model",
        "duty, Fouled screens",
    ]
    assert clauses["stall margin"] is False


def test_with_no_bid_that_passes_nothing_is_recommended(buyer):
    study = t.select_fans(buyer(), curves=[bid("Late", 2000, delivery="30 weeks")], max_delivery=8)
    assert study.recommendation is None
    assert not missing(first_page(study), "Buy none of these", "Late fails on delivery")


@pytest.mark.parametrize(
    ("name", "text", "weeks"),
    [
        ("Delivery", "6 to 8 weeks", 8),
        ("Lead time", "10-12 wks", 12),
        ("Délai", "4 semaines", 4),
        ("Delivery (weeks)", "7", 7),
        ("Lieferzeit", "3 Monate", 13),
        ("Delivery time", "42 days", 6),
        ("Delivery", "15 working days", 3),
        ("Delivery", "2027-03-01", None),
        ("Delivery", "week 14", None),
        ("Delivery", "7", None),
        ("Delivery", "2500 m3/h", None),
    ],
)
def test_a_delivery_time_is_read_only_if_it_is_one(name, text, weeks):
    assert read(f"{name},{text}\n" + table()).curve(None).delivery == weeks


@pytest.mark.parametrize("name", ["open-tunnel", "teaching-tunnel"])
def test_the_specification_is_the_same_whoever_wins(name, write):
    large = write(table(700, 25, watts=(7000, 0), diameter="1.25 m", motor="11 kW"), "large.csv")
    written = set()
    for curves in ([], [DATA / "quotation-a.csv"], [DATA / "quotation-b.csv"], [large]):
        families = {"families": []} if curves else {}
        t.select_fans(t.load(name), curves=curves, **families).write_specification("spec.pdf")
        written.add(PdfReader("spec.pdf").pages[0].extract_text())
    assert len(written) == 1


def test_the_tunnels_own_fan_is_no_bid(write):
    write(table(320, 20, watts=(1700, 0), max_speed="1500 rpm"), "own.csv")
    design = t.load(write('selection.margin = "0 %"\ncurve.file = "own.csv"\n' + LINE))
    study = t.select_fans(design, curves=[bid("Lean", 2000, 1100)])
    assert (
        first_page(study).count("Buy nothing yet: the tunnel's own fan, own, meets the duty") == 1
    )
    too_slow = t.select_fans(design.changed({"speed": 14.0}))
    assert too_slow.recommendation is None
    assert "Fan study" in first_page(too_slow)


def test_with_no_hours_it_says_what_is_lacking(write):
    design = t.load(write('selection.margin = "0 %"\n' + LINE))
    study = t.select_fans(design, curves=[bid("Lean", 2000, 1100), bid("Cheap", 2150, 1000)])
    assert study.recommendation.reason == (
        "Buy Lean, for 1100. It uses the least electricity. It costs 100 more to buy than Cheap. "
        "It saves 150 kWh in each 1000 h at the duty. That may not make it the cheapest: to tell, "
        "give the hours of use and the price of electricity."
    )
