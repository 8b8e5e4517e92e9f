"""The one list of studies, which the command line and the page both read.

A study has its command's name in every layer: `studies/NAME`, `report/content/NAME`, `api/NAME`
and `cli/NAME`. No study is imported here, so that a command loads only what it runs.
"""

from tunnel.api.common.steps import Entry, Job, Paper, Step, Table, choice

_OLD = ("old",)
_MONEY = ("usage", "cost")
_READINGS = Table("readings", "readings", many=True)
_DATUM = Entry("datum", "Taps are read against", "The room")
_CIRCUITS = {"closed": "Closed", "open": "Suction", "blower": "Blower"}

BRIEF = Step(
    "new",
    "New tunnel",
    entries=(
        Entry("width", "Test section width", "0.6 m"),
        Entry("height", "Test section height", "0.6 m"),
        Entry("speed", "Speed", "40 m/s"),
        choice("circuit", "Circuit", _CIRCUITS),
        Entry("room", "Room (optional)", "14 x 6 x 3 m"),
        Entry("max_power", "Supply (optional)", "30 kW"),
        Entry("diameter", "Diameter, if it is round", rare=True),
        Entry("length", "Test section length", rare=True),
        Entry("octagonal", "Octagonal", control="flag", rare=True),
        Entry("open_jet", "Open jet", control="flag", rare=True),
        Entry("turbulence", "Turbulence, at most", "0.1 %", rare=True),
        Entry("noise_limit", "Noise, at most", "80 dB(A)", rare=True),
        Entry("boundary_layer", "Boundary layer's depth", rare=True),
        choice("layout", "Layout", {"": "Efficient", "compact": "Compact"}, rare=True),
        choice(
            "plane", "Loop", {"": "Either", "horizontal": "Flat", "vertical": "Upright"}, rare=True
        ),
        Entry("clearance", "Walking space", rare=True),
        Entry("altitude", "Altitude", rare=True),
        Entry("temperature", "Room temperature", rare=True),
        choice("frequency", "Mains", {"": "Usual", "50 Hz": "50 Hz", "60 Hz": "60 Hz"}, rare=True),
        choice("phases", "Phases", {"": "Three", "1": "One"}, rare=True),
        Entry("voltage", "Voltage", rare=True),
    ),
)
SURVEY = Step(
    "survey",
    "Our old tunnel",
    entries=(
        Entry("title", "Name", "Lab 2 tunnel"),
        choice("circuit", "Circuit", {"closed": "Closed", "open": "Open"}),
        Entry("width", "Test section width", "0.6 m"),
        Entry("height", "Test section height", "0.6 m"),
        Entry("length", "Test section length", "1.5 m"),
        Entry("speed", "Top speed today", "30 m/s"),
        Entry("diameter", "Diameter, if it is round", rare=True),
    ),
)

_SPECIFICATION = Step(
    "specification",
    "Specification",
    "The duty to ask vendors for, and the generic fans that meet it.",
    function="select_fans",
    settings=("selection", "case", "usage"),
    papers=(
        Paper("specification.pdf", "Specification for vendors", "write_specification"),
        Paper("quotation.xlsx", "Blank workbook for vendors", "write_specification"),
    ),
    more_in=("new", "old"),
)
_BIDS = Step(
    "bids",
    "Bids",
    "Vendors' curves side by side. A bid changes the tunnel only once it is adopted.",
    function="select_fans",
    table=Table("bids", "bids", many=True, needed=True, is_a_curve=True),
    settings=(*_MONEY, "selection"),
    papers=(Paper("purchase.pdf", "Purchase paper"), Paper("fans.xlsx", "Table of fans")),
    more_in=(),
)
_OPERATE = Step(
    "operate",
    "Its fan",
    "The tunnel's own fan at work: the speed that it gives, and the power that it draws.",
    (Entry("rpm", "Run it at (optional)", "900 rpm"),),
    table=Table("curve", "its curve", is_a_curve=True),
    settings=("curve",),
)
_NOZZLE = Step(
    "nozzle",
    "Insert",
    "A nozzle in the test section, which trades area for speed.",
    (
        Entry("target", "Speed wanted", "55 m/s"),
        Entry("speed", "Top speed today", "30 m/s", without_a_fan=True),
        Entry("best", "Take the fastest throat", control="flag"),
        Entry("aspect_ratio", "Throat's aspect ratio", "1.5", rare=True),
        Entry("convergent_length", "Convergent's length", rare=True),
        Entry("throat_length", "Throat's length", rare=True),
        Entry("divergent_length", "Divergent's length", rare=True),
    ),
    function="size_nozzle",
    papers=(Paper("insert.xlsx", "Ordinates of its walls", "write_coordinates"),),
    applies="Fit this insert",
    more_in=_OLD,
)
_COMPARE = Step(
    "compare",
    "Compare",
    "This tunnel beside others. With none ticked, it is worked by each method.",
    (Entry("others", "Beside", control="designs"),),
    papers=(Paper("comparison.pdf", "Comparison"),),
    more_in=("new", "old", "buying"),
)
_FLOW = Step(
    "flow",
    "Flow quality",
    "Turbulence, separation and the usable core.",
    settings=("flow_quality",),
    more_in=_OLD,
)
_NOISE = Step(
    "noise",
    "Noise",
    "The sound at the operator and in the test section, and what would lessen it.",
    settings=("noise", "site"),
    more_in=("old", "buying"),
)
_ADVISE = Step(
    "advise",
    "Remedies",
    "What each change would save, and a plan of them.",
    settings=_MONEY,
)
_UPGRADE = Step(
    "upgrade",
    "Upgrade",
    "Today's top speed, and what it takes to reach a higher one. Any bids are among the options.",
    (
        Entry("target", "Speed wanted", "50 m/s", needed=True),
        Entry("speed", "Top speed today", "30 m/s", without_a_fan=True),
        Entry("motor", "Motor today", "7.5 kW", without_a_fan=True),
        Entry("rpm", "Shaft speed today", "900 rpm", without_a_fan=True),
    ),
    settings=("cost", "site", "selection"),
    papers=(Paper("upgrade.pdf", "Upgrade paper"),),
    more_in=(),
)
_SWEEP = Step(
    "sweep",
    "Sweep",
    "One result against one input.",
    (
        Entry("key", "Input", control="input", needed=True),
        Entry("low", "From", needed=True),
        Entry("high", "To", needed=True),
        Entry("points", "Points", "26", "count"),
        Entry("output", "Result", control="output"),
    ),
)
_UNCERTAINTY = Step(
    "uncertainty",
    "Uncertainty",
    "The band on the loss, and its causes.",
    settings=("tolerance",),
    more_in=("new", "buying"),
)
_HEAT = Step(
    "heat",
    "Heat",
    "How fast the air warms, and what would cool it.",
    (Entry("hold", "Temperature to hold (optional)", "28 degC"),),
    settings=("heat",),
    more_in=_OLD,
)
_WORKSHOP = Step(
    "workshop",
    "Workshop",
    "The loads, the walls and what to order. The pack has the drawings and the bill.",
    settings=("walls",),
    papers=(Paper("workshop.zip", "Pack for the workshop"),),
)
_OPTIMISE = Step(
    "optimise",
    "Optimise",
    "The lengths and vanes that need the least power. Name an input to move only that.",
    (
        Entry("footprint", "Largest size (optional)", "12 x 5 m"),
        Entry("key", "Input (optional)", control="input"),
        Entry("low", "From"),
        Entry("high", "To"),
        Entry("motor", "Most speed from a shaft power of", "15 kW", rare=True),
    ),
    applies="Take these dimensions",
    is_slow=True,
)
_AUDIT = Step(
    "audit",
    "Audit",
    "Where the built tunnel loses, from your readings. With none, it says where to measure.",
    (_DATUM,),
    table=_READINGS,
    settings=(*_MONEY, "calibration"),
    papers=(Paper("audit.pdf", "Audit paper"),),
    applies="Apply this calibration",
    more_in=(),
)
_TRAVERSE = Step(
    "traverse",
    "Traverse",
    "The flow and its evenness, from a pitot traverse. With no table, it says where to probe.",
    (
        Entry("width", "Duct's width", "0.6 m"),
        Entry("height", "Duct's height", "0.6 m"),
        Entry("diameter", "Or its diameter"),
        choice(
            "rule",
            "Rule",
            {
                "": "Usual",
                "log-tchebycheff": "Log-Tchebycheff",
                "log-linear": "Log-linear",
                "equal-area": "Equal areas",
            },
        ),
        choice(
            "origin",
            "Measured from",
            {"": "As it seems", "corner": "A corner", "centre": "The centre"},
            rare=True,
        ),
        Entry("density", "Air's density", rare=True),
        Entry("incline", "Manometer's incline", "30 deg", rare=True),
        Entry("liquid_density", "Its liquid's density", rare=True),
        Entry("probe_coefficient", "Probe's coefficient", "1", rare=True),
    ),
    function="reduce_traverse",
    table=Table("traverse", "the traverse"),
    more_in=_OLD,
)
_FITS = (
    Step(
        "fit-losses",
        "Fit the losses",
        "Factors on the losses, fitted to measured pressures.",
        (Entry("factors", "A factor on each of", "all, corner, Screen 1", "list"), _DATUM),
        function="fit_losses",
        table=Table("pressures", "pressures", needed=True),
        applies="Apply this calibration",
        more_in=_OLD,
    ),
    Step(
        "fit-warm-up",
        "Fit a warm-up",
        "The steady rise and the time constant, from a log of temperature.",
        (
            Entry("heat_load", "Heat load (optional)", "5 kW"),
            Entry("column", "Column, if there are several", rare=True),
            Entry("series", "Sensor or run", rare=True),
        ),
        function="fit_warm_up",
        table=Table("log", "the log", needed=True),
        settings=("heat",),
        more_in=_OLD,
    ),
    Step(
        "fit-power-law",
        "Fit a power law",
        "One column of a table, as a product of powers of the others.",
        (
            Entry("target", "Column to fit", "The last"),
            Entry("variables", "Columns to fit it on", "All the others", "list"),
            Entry("constant", "With a leading constant", control="flag"),
        ),
        function="fit_power_law",
        table=Table("law", "the table", needed=True),
        more_in=_OLD,
    ),
)
_IMPORT = Step(
    "import",
    "Import parts",
    "A table with a row for each part, in place of the parts that the tunnel has now.",
    table=Table("parts", "the parts", needed=True),
    more_in=_OLD,
)

# Each study's steps on the page, in the order of the command line's help.
STUDIES: dict[str, tuple[Step, ...]] = {
    "report": (),
    "analyse": (),
    "new": (),
    "fans": (_SPECIFICATION, _BIDS),
    "adopt": (),
    "operate": (_OPERATE,),
    "nozzle": (_NOZZLE,),
    "compare": (_COMPARE,),
    "flow": (_FLOW,),
    "noise": (_NOISE,),
    "advise": (_ADVISE,),
    "upgrade": (_UPGRADE,),
    "sweep": (_SWEEP,),
    "uncertainty": (_UNCERTAINTY,),
    "heat": (_HEAT,),
    "workshop": (_WORKSHOP,),
    "optimise": (_OPTIMISE,),
    "audit": (_AUDIT,),
    "traverse": (_TRAVERSE,),
    "fit": _FITS,
    "pipe": (),
}
STEPS = {step.name: step for steps in (*STUDIES.values(), (_IMPORT,)) for step in steps}
JOBS = (
    Job("new", "New tunnel", ("flow", "noise", "heat", "workshop")),
    Job("old", "Our old tunnel", ("operate", "audit", "advise", "upgrade")),
    Job("buying", "Buying a fan", ("specification", "bids", "operate")),
)
