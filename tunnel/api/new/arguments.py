"""Read the arguments of a first design into its brief, and keep each as it was typed."""

from collections.abc import Iterator

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, optional, size, value, with_keys
from tunnel.circuit.settings import NOISE_LIMITS, FlowTargets, Site
from tunnel.core.errors import about, argument, pick, refuse
from tunnel.core.fields import NOT_NEGATIVE
from tunnel.core.notation import SI, SYSTEMS, US, Notation
from tunnel.core.units import LENGTH, SOUND_LEVEL, SPEED
from tunnel.fans.settings.criteria import Criteria
from tunnel.files.designs.reader import US_MAINS
from tunnel.files.text import quantities
from tunnel.files.text.habits import notation_from
from tunnel.model.design import Design
from tunnel.parts.base.sections import Circle, Rectangle
from tunnel.parts.base.stock import Stock, stock_in
from tunnel.physics.properties.fluid import Fluid
from tunnel.studies.new.brief import LAYOUTS, Brief, rectangle
from tunnel.studies.new.front_end import FETCH, TEST

_SHELL = 0.05  # a share of the test section's diameter: a panel with its ribs
_THINNEST_SHELL = 0.01  # m
_SIDES = ("length", "width", "height")


@frozen(kw_only=True)
class Arguments:
    """The arguments of `new_design`, as they were given."""

    width: Quantity
    height: Quantity
    speed: Quantity
    diameter: Quantity
    octagonal: bool
    length: Quantity
    open_jet: bool
    circuit: str
    plane: str | None
    layout: str | None
    room: Quantity
    clearance: Quantity
    max_power: Quantity
    altitude: Quantity
    temperature: Quantity
    frequency: Quantity
    voltage: Quantity
    phases: int | None
    turbulence: Quantity
    noise_limit: Quantity
    boundary_layer: Quantity
    units: str | None

    @property
    def kind(self) -> str:
        kind = _option("circuit", self.circuit, "closed", "open", "suction", "blower")
        return "open" if kind == "suction" else kind or "closed"

    @property
    def notation(self) -> Notation:
        """The units that are stated, or else those in which the test section is typed."""
        system, size = _option("units", self.units, *SYSTEMS), self.width or self.diameter
        return notation_from(system, size, self.speed, self.max_power)

    def brief(self) -> Brief:
        """Return the brief, or else raise and name every conflict among the arguments."""
        conflicts = list(self._conflicts())
        refuse(bool(conflicts), "; ".join(conflicts))
        notation = self.notation
        stock = stock_in(notation.system)
        test = self._test_section(stock)
        mains = US_MAINS if self.frequency is None and notation.system == US else self.frequency
        return Brief(
            test=test,
            speed=value("speed", self.speed, SPEED),
            kind=self.kind,
            jet="open" if self.open_jet else "closed",
            length=optional("length", self.length, LENGTH),
            plane=_option("plane", self.plane, "horizontal", "vertical"),
            layout=_option("layout", self.layout, *LAYOUTS),
            clearance=optional("clearance", self.clearance, LENGTH, NOT_NEGATIVE),
            site=self._site(stock.round_up(max(_SHELL * test.hydraulic_diameter, _THINNEST_SHELL))),
            fluid=with_keys(Fluid(), {"altitude": self.altitude, "temperature": self.temperature}),
            frequency=with_keys(Criteria(), {"frequency": mains}).frequency,
            turbulence=self._turbulence(),
            noise_limit=optional("noise_limit", self.noise_limit, SOUND_LEVEL, NOISE_LIMITS),
            layer_depth=optional("boundary_layer", self.boundary_layer, LENGTH),
            notation=notation,
        )

    def with_its_units(self, design: Design) -> Design:
        """Return a design that states SI units, if its sizes as they were typed would say US."""
        if (
            evolve(self, units=None).notation.system == design.notation.system
            or design.circuit.units
        ):
            return design
        return evolve(design, circuit=evolve(design.circuit, units=SI))

    def as_typed(self) -> dict[tuple[str, ...], str]:
        """Return each quantity that was given as text, by its keys in the design's file."""
        sides = quantities.typed_sides(self.room) if isinstance(self.room, str) else ()
        across_flats = self.diameter if self.octagonal else None
        given: dict[tuple[str, ...], Quantity] = {
            ("speed",): self.speed,
            (TEST, "inlet", "width"): self.width or across_flats,
            (TEST, "inlet", "height"): self.height or across_flats,
            (TEST, "inlet", "diameter"): None if self.octagonal else self.diameter,
            (TEST, "length"): self.length,
            (FETCH, "depth"): self.boundary_layer,
            ("fluid", "altitude"): self.altitude,
            ("fluid", "temperature"): self.temperature,
            ("flow_quality", "turbulence"): self.turbulence,
            ("noise", "room_limit"): self.noise_limit,
            ("selection", "frequency"): self.frequency,
            ("site", "clearance"): self.clearance,
            ("site", "max_power"): self.max_power,
            ("site", "voltage"): self.voltage,
        }
        given |= {("site", name): side for name, side in zip(_SIDES, sides, strict=False)}
        return {route: typed.strip() for route, typed in given.items() if isinstance(typed, str)}

    def _conflicts(self) -> Iterator[str]:
        width, height, diameter = map(argument, ("width", "height", "diameter"))
        stated = [one is not None for one in (self.width, self.height, self.diameter)]
        if self.speed is None:
            yield f"give {argument('speed')}"
        if stated not in ([True, True, False], [False, False, True]):
            both = ", not both" * (stated[2] and any(stated[:2]))
            yield f"give the test section's {width} and {height}, or its {diameter}{both}"
        if self.plane is not None and self.kind != "closed":
            circuit = f"{argument('circuit')} {self.circuit}"
            yield f"{argument('plane')} conflicts with {circuit}: only a closed circuit has one"
        if self.boundary_layer is None:
            return
        is_round = self.diameter is not None and not self.octagonal
        for name, is_given, why in (
            ("diameter", is_round, "the layer needs a flat floor"),
            ("open_jet", self.open_jet, "the layer needs a floor and walls"),
            ("turbulence", self.turbulence is not None, "the layer's spires make turbulence"),
        ):
            if is_given:
                yield f"{argument('boundary_layer')} conflicts with {argument(name)}: {why}"

    def _test_section(self, stock: Stock) -> Rectangle | Circle:
        """Return the test section. An octagon's diameter is across its flats."""
        if self.diameter is None:
            width, height = value("width", self.width, LENGTH), value("height", self.height, LENGTH)
            return rectangle(width, height, stock, octagonal=self.octagonal)
        across = value("diameter", self.diameter, LENGTH)
        return (
            rectangle(across, across, stock, octagonal=True) if self.octagonal else Circle(across)
        )

    def _site(self, wall: float) -> Site:
        sides = dict(zip(_SIDES, size("room", self.room) or (), strict=False))
        supply = {"max_power": self.max_power, "voltage": self.voltage, "phases": self.phases}
        return evolve(with_keys(Site(), supply), **sides, wall=wall)

    def _turbulence(self) -> float | None:
        wanted = with_keys(FlowTargets(), {"turbulence": self.turbulence}).turbulence
        return None if wanted is None else float(wanted)


def _option(name: str, given: str | None, *options: str) -> str | None:
    with about(argument(name)):
        return None if given is None else pick(name, given, options)
