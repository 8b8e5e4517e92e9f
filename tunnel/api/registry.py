"""The one list of studies, which the command line and the page both read.

A study has its command's name in every layer: `studies/NAME`, `report/content/NAME`, `api/NAME`
and `cli/NAME`. Nothing is imported here, so that a command loads only what it runs.
"""

from typing import NamedTuple


class Entry(NamedTuple):
    """One field of a study's form on the page."""

    name: str  # the argument that it gives
    label: str
    value: str = ""  # what the field starts with
    hint: str = ""  # what shows while the field is empty


class Study(NamedTuple):
    """A study, and how the page offers it."""

    name: str  # the command's name
    tab: str | None = None  # the title of its tab, if the page has one for it
    entries: tuple[Entry, ...] = ()
    button: str = ""  # the label of a button that runs it again with the entries


_SWEEP = (
    Entry("key", "Input", "speed", "Corner 1.chord"),
    Entry("low", "From", "10 m/s"),
    Entry("high", "To", "60 m/s"),
    Entry("points", "Points", "26"),
)
_UPGRADE = (
    Entry("target", "Speed wanted", "50 m/s"),
    Entry("speed", "Top speed today, if the fan has no curve", hint="30 m/s"),
    Entry("motor", "Motor today", hint="7.5 kW"),
)
_HEAT = (Entry("hold", "Temperature to hold (optional)", hint="28 degC"),)
_AUDIT = (
    Entry("datum", "Taps are read against", hint="The room"),
    Entry("map", "Columns in doubt", hint="speed=Column A"),
)

# In the order of the command line's help, and of the page's tabs.
STUDIES = (
    Study("report"),
    Study("analyse"),
    Study("new"),
    Study("fans", "Fans"),
    Study("adopt"),
    Study("operate"),
    Study("nozzle"),
    Study("compare"),
    Study("flow", "Flow quality"),
    Study("noise", "Noise"),
    Study("advise", "Remedies"),
    Study("upgrade", "Upgrade", _UPGRADE, "Find the options"),
    Study("sweep", "Sweep", _SWEEP, "Sweep"),
    Study("uncertainty", "Uncertainty"),
    Study("heat", "Heat", _HEAT, "Find the cooling"),
    Study("workshop", "Workshop"),
    Study("optimise"),
    Study("audit", "Audit", _AUDIT, "Audit"),
    Study("traverse"),
    Study("fit"),
    Study("pipe"),
)
TABS = {study.name: study for study in STUDIES if study.tab}
