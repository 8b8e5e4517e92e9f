"""The three whole jobs, in Chromium, with no file to edit and no command to type."""

import re
import zipfile

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.helpers import ROOT, metric_figures
from tests.web.served import Served

DATA = ROOT / "docs/data"
# The teaching tunnel, as a tape gives it: each part's kind, its outlet, and its other sizes.
SURVEY = (
    ("diffuser", {"width": "0.9", "height": "0.9"}, {"length": "3.4"}),
    ("corner", {}, {"chord": "0.2"}),
    ("duct", {}, {"length": "1.9"}),
    ("corner", {}, {"chord": "0.2"}),
    ("diffuser", {"diameter": "1.12"}, {"length": "1"}),
    ("fan", {}, {"length": "1"}),
    ("diffuser", {"width": "1.5", "height": "1.5"}, {"length": "5.4"}),
    ("corner", {}, {"chord": "0.3"}),
    ("duct", {}, {"length": "1.3"}),
    ("corner", {}, {"chord": "0.3"}),
    ("honeycomb", {}, {"cell": "12.7", "length": "100"}),
    ("screen", {}, {"wire": "0.56", "pitch": "2.54"}),
    ("duct", {}, {"length": "0.4"}),
    ("screen", {}, {"wire": "0.35", "pitch": "1.59"}),
    ("duct", {}, {"length": "0.4"}),
    ("contraction", {}, {"length": "1.6"}),
)


@pytest.fixture
def tab(visit, tmp_path):
    with Served(tmp_path) as server:
        yield visit(server.address)
        assert server.stop() == (0, "")


def give_use(tab, hours, price):
    tab.settings("usage")
    tab.click("#field-usage-add")
    tab.enter("#field-usage-0-hours", hours)
    tab.settings("cost")
    tab.enter("#field-cost-energy_price", price)


def assert_the_summary_is_the_reports(tab):
    summary, first_page = tab.summary(), tab.paper("report.pdf")[0]
    assert list(summary) == ["Verdict", "Fan", "Motor", "Electrical input", "Yearly cost"]
    assert first_page.count(summary["Verdict"]) == 1
    assert f"Fan {summary['Fan']}" in re.sub(r", (at \d+ rpm)", r" \1", first_page)
    assert f"Motor and drive {summary['Motor']}," in first_page
    assert f"Electrical input {summary['Electrical input']} expected" in first_page
    assert f"costing {summary['Yearly cost']} " in first_page
    return summary, first_page


def test_a_new_tunnel(tab):
    """A horsepower is 0.7457 kW, so 500 h at 0.20 a kWh cost 74.57 for each."""
    tab.start("new", width="20 in", height="16 in", speed="100 ft/s", room="45 x 22 x 11 ft")
    give_use(tab, "500", "0.2")
    tab.go("flow")
    assert "turbulence of about" in tab.result()
    tab.go("noise")
    level = int(re.search(r"(\d+) dB\(A\)", tab.result())[1])
    tab.enter("#field-noise-room_limit", f"{level - 4} dB(A)")
    assert f"above the {level - 4} dB(A) allowed" in tab.result()
    assert "dB(A)" in tab.summary()["Verdict"]
    tab.photograph("job-new-noise")
    tab.press_button("Apply the whole plan")
    assert f"within the {level - 4} dB(A) allowed" in tab.result()

    summary, first_page = assert_the_summary_is_the_reports(tab)
    horsepower = float(summary["Electrical input"].removesuffix(" hp"))
    assert float(summary["Yearly cost"]) == pytest.approx(74.57 * horsepower, rel=0.01)
    assert metric_figures((first_page + tab.words("body")).replace("kWh", "")) == []
    tab.go("workshop")
    assert "Walls, of" in tab.result()
    pack = tab.take("#form [data-paper='workshop.zip']")
    assert {"drawings.pdf", "bill.xlsx"} <= set(zipfile.ZipFile(pack).namelist())


def test_our_old_tunnel(tab, tmp_path, ask):
    """The readings were made with a first corner that loses three times what it should."""
    tab.start(
        "survey", title="Lab 2", width="0.6 m", height="0.6 m", length="1.5 m", speed="32 m/s"
    )
    for index, (kind, outlet, sizes) in enumerate(SURVEY, 1):
        field = f"#field-component-{index}"
        tab.choose("#kind", kind)
        tab.click("#add")
        if outlet:
            tab.choose(f"{field}-outlet", "Circle" if "diameter" in outlet else "Rectangle")
        for key, value in {
            **{f"outlet-{key}": one for key, one in outlet.items()},
            **sizes,
        }.items():
            tab.enter(f"{field}-{key}", value)
        expect(tab.locator("#drawing .part")).to_have_count(index + 1)
        if index == 7:
            tab.photograph("job-old-survey")
    assert "Gap in the loop 0 m" in (tab.settle(), tab.words("#figures"))[1]
    give_use(tab, "900", "0.22")

    tab.go("audit")
    assert "Test section inlet" in tab.result()
    tab.click("#open-grid")
    *rows, last = (DATA / "audit-readings.csv").read_text().splitlines()[1:]
    tab.paste("#cell-1-0", "\n".join(rows).replace(",", "\t"))
    tab.click(f"#cell-{len(rows)}-0")
    for cell in last.split(","):
        tab.keyboard.type(cell)
        tab.keyboard.press("Tab")
    tab.photograph("job-old-grid")
    tab.click("#use-grid")
    assert re.search(r"The fault is in the circuit\..*? Corner 1 loses", tab.result())
    assert (tmp_path / "readings.csv").read_text("utf-8-sig").splitlines() == [*rows, last]
    assert "Corner 1 loses" in tab.paper("audit.pdf")[0]
    tab.press_button("Apply this calibration")

    tab.go("upgrade")
    for name, value in {"speed": "32", "motor": "5.5", "target": "38"}.items():
        tab.enter(f"#input-entries-upgrade-{name}", value)
    answer = re.search(r"Yes, 38 m/s can be reached\. We recommend [^.]*", tab.result())[0]
    tab.photograph("job-old-upgrade")
    assert answer in tab.paper("upgrade.pdf")[0]
    tab.click("#study-upgrade .primary")
    assert "No upgrade is needed for 38 m/s" in tab.result()
    summary, _ = assert_the_summary_is_the_reports(tab)
    tab.click("#save")
    saved = ask("report", tmp_path / "our-tunnel.toml", "-o", "check.pdf")
    assert saved["speed"] == pytest.approx(38)
    assert summary["Motor"] == f"{saved['facility']['motor_power'] / 1000:g} kW"


def test_buying_a_fan(tab, tmp_path, ask):
    """Bid C is bid A typed again. So the two differ by their prices alone: 3900 less 1000."""
    tab.choose("#buying-for", '{"shipped": "open-tunnel"}')
    tab.press_button("Write the specification")
    assert "Adopt Generic" in tab.result()
    # 0.45 m square, less four chamfers of 50 mm, at 35 m/s. Its density changes by under 1 %.
    flow = float(re.search(r"As drawn ([\d.]+)", tab.paper("specification.pdf")[0])[1])
    assert flow == pytest.approx((0.45**2 - 2 * 0.05**2) * 35, rel=0.01)
    with tab.take("[data-paper='quotation.xlsx']").open("rb") as blank:
        assert load_workbook(blank).active["A2"].value == "Model"

    tab.go("bids")
    tab.drop(DATA / "quotation-a.csv")
    tab.click("#open-grid")
    tab.paste("#cell-1-0", (DATA / "quotation-b.csv").read_text("utf-8"))
    tab.click("#use-grid")
    tab.click("#open-grid")
    tab.enter("#grid-name", "Typed C")
    tab.enter("#cell-0-0", "Flow (m3/h)")
    for row, line in enumerate((DATA / "quotation-a.csv").read_text().splitlines()[-7:], 1):
        for column, cell in enumerate(line.split(",")):
            tab.enter(f"#cell-{row}-{column}", cell)
    tab.click("#use-grid")
    typed = tab.locator("[data-name='Typed C.csv']")
    typed.locator("summary").click()
    facts = {"Shaft speed": "1450", "Diameter": "710 mm", "Highest shaft speed": "2000"}
    for label, value in (facts | {"Blades": "9", "Price": "1000"}).items():
        typed.get_by_label(label, exact=True).fill(value)
    typed.get_by_label("Wheel", exact=True).select_option("axial")
    typed.locator("summary").click()

    found = tab.result()
    tab.photograph("job-buying-bids")
    assert "Buy Typed C, for 1000" in found
    assert "Clause Required Typed C Invented B Invented A" in found
    expect(tab.locator("#study-bids .chart > svg .line")).to_have_count(3)
    totals = [
        int(re.search(rf"{bid} \d+ - \d+ (\d+)", found)[1]) for bid in ("Invented A", "Typed C")
    ]
    assert totals[0] - totals[1] == 2900
    assert "Buy Typed C, for 1000" in tab.paper("purchase.pdf")[0]

    tab.press_button("Adopt Typed C")
    expect(tab.locator("#summary")).to_contain_text("Typed C")
    assert "Buy Typed C, for 1000" in tab.result()
    summary, _ = assert_the_summary_is_the_reports(tab)
    tab.click("#save")
    saved = ask("operate", tmp_path / "open-tunnel.toml")["facility"]
    assert (saved["fan"]["name"], saved["fan"]["source"]) == ("Typed C", "own")
    assert summary["Electrical input"] == f"{saved['expected']['input_power'] / 1000:.3g} kW"
