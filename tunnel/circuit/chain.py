"""Components placed one after another, with the fluid and the speed at which they run."""

from collections.abc import Iterator
from itertools import takewhile
from typing import Any, Self, TypedDict, TypeVar

import numpy as np
from attrs import evolve, fields, frozen

from tunnel.circuit import dimensions
from tunnel.circuit.calibration import Calibration, Coverage, check_targets, covering
from tunnel.circuit.naming import names_of
from tunnel.circuit.settings import FlowTargets, Heat, Noise, Site
from tunnel.core.arrays import Real, anywhere, array_shapes, least
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.core.fields import (
    ANY_SIGN,
    NOT_NEGATIVE,
    checked,
    choice,
    flag,
    nested,
    one_of,
    quantity,
    several,
)
from tunnel.core.notation import SI, SYSTEMS
from tunnel.core.units import FLOW, LENGTH, PRESSURE, SMALL_LENGTH, SPEED
from tunnel.parts import Component, Exit, Inlet
from tunnel.parts.base.component import Claim
from tunnel.parts.base.materials import material_names, roughness_of
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section
from tunnel.parts.base.stock import Stock, stock_in
from tunnel.parts.base.walled import STIFFENER_SPACINGS
from tunnel.physics.constants import GRAVITY
from tunnel.physics.friction.factor import FrictionLaw
from tunnel.physics.friction.laws import FRICTION_LAWS
from tunnel.physics.methods import METHODS, Method
from tunnel.physics.properties.fluid import Fluid

MOST_COMPONENTS = 1000
Part = TypeVar("Part", bound=Component)


class MethodKeys(TypedDict):
    method: str
    calibrated: bool


@frozen(slots=False)
class Chain:
    """What a `Circuit` holds, and what follows from it before anything is solved."""

    components: tuple[Component, ...] = several(Component, key="component")
    """The parts, in the order of the flow."""
    kind: str = choice(("closed", "open", "line"), "closed", key="circuit")
    """Closed; open, from room to room; or a line of parts."""
    plane: str = choice(("horizontal", "vertical"), "horizontal")
    """The plane in which the corners turn."""
    method: str = choice(METHODS, "eckert")
    """The set of correlations."""
    friction: str | None = choice(FRICTION_LAWS, None)
    """A friction law to use in place of the method's."""
    speed: Real | None = quantity(SPEED, None, rivals=("flow", "head"))
    """The speed in the test section."""
    flow: Real | None = quantity(FLOW, None, rivals=("speed", "head"))
    """The volume flow, in place of a speed."""
    head: Real | None = quantity(PRESSURE, None, ANY_SIGN, rivals=("speed", "flow"))
    """The pressure that drives a line, in place of a speed."""
    elevation: Real = quantity(LENGTH, 0.0, ANY_SIGN)
    """The height of a line's inlet."""
    back_pressure: Real = quantity(PRESSURE, 0.0, ANY_SIGN)
    """A fixed pressure that an open circuit or a line works against."""
    compressible: bool | None = flag(None)
    """Whether the density follows the Mach number. By default it does, for air."""
    roughness: Real | None = quantity(SMALL_LENGTH, None, NOT_NEGATIVE)
    """The roughness of the walls."""
    material: str | None = choice(material_names, None)
    """The material of the walls. It sets their roughness and their conduction."""
    fluid: Fluid = nested(Fluid, default=Fluid())
    """What flows in it."""
    heat: Heat = nested(Heat, default=Heat())
    """The limit on its warming, and what may cool it."""
    calibrations: tuple[Calibration, ...] = several(Calibration, key="calibration")
    """The measurements that correct its losses."""
    site: Site = nested(Site, default=Site())
    """The room and the supply."""
    flow_quality: FlowTargets = nested(FlowTargets, default=FlowTargets())
    """The turbulence that is wanted."""
    wall_thickness: Real | None = quantity(SMALL_LENGTH, None)
    """The thickness of the walls. By default it is the material's usual one."""
    noise: Noise = nested(Noise, default=Noise())
    """The limits on its noise."""
    stiffener_spacing: Real | None = quantity(SMALL_LENGTH, None, STIFFENER_SPACINGS)
    """The distance from one stiffener to the next. With a thickness, the shell is checked."""
    units: str | None = choice(SYSTEMS, None)
    """The units that it is made and printed in. With "us", its stock is in inches, on 60 Hz."""

    def __attrs_post_init__(self) -> None:
        one_of(self, "speed", "flow", "head", required=False)
        refuse(not self.components, "the circuit has no components. Add a [[component]].")
        refuse(
            len(self.components) > MOST_COMPONENTS,
            f"the circuit has {len(self.components)} components; the limit is {MOST_COMPONENTS}",
        )
        liquid_compressed = bool(self.compressible) and not self.fluid.is_air
        refuse(liquid_compressed, "compressible: only air can be solved as compressible")
        if self.kind == "closed":
            refuse(self.back_pressure != 0, "back_pressure: a closed circuit has none")
        if self.kind != "line":
            refuse(self.head is not None, 'head: only a circuit = "line" is driven by one')
        is_level = self.kind == "closed" or (self.kind == "open" and not self.fluid.is_air)
        for name, part in zip(self.names, self.components, strict=True):
            if is_level and anywhere(part.lift):
                message = "rise: only a line has elevations, or an open circuit of air"
                refuse(part.lift != 0, f"component {quote(name)}: {message}")
        driven_twice = self.head is not None and any(part.drives for part in self.components)
        refuse(driven_twice, "head: a line with a fan or a pump needs a speed or a flow")
        if self.wall_thickness is not None and self.heat.wall_thickness is not None:
            differ = self.wall_thickness != self.heat.wall_thickness
            refuse(differ, "wall_thickness: heat.wall_thickness means the same. Give only one.")
        self.array_shape  # noqa: B018 - arrays that do not broadcast are refused before any use
        self._check_order()
        check_targets(self.calibrations, self.placements)

    def __hash__(self) -> int:
        speed = None if self.array_shape else self.speed
        return hash((self._hash_of_parts, speed))

    @cached_property
    def _hash_of_parts(self) -> int:
        """Its copies at other speeds share this, since a search looks each up in several caches."""
        return hash(self.components)

    def __getstate__(self) -> dict[str, Any]:
        """Return only its fields to a copy or a pickle: what is cached goes by identity."""
        return {one.name: getattr(self, one.name) for one in fields(type(self))}

    @property
    def stock(self) -> Stock:
        """The sizes that its workshop cuts and buys."""
        return stock_in(self.units or SI)

    @cached_property
    def array_shape(self) -> tuple[int, ...]:
        shapes = array_shapes(self)
        try:
            return np.broadcast_shapes(*shapes)
        except ValueError:
            listed = " and ".join(str(shape) for shape in dict.fromkeys(shapes))
            raise InputError(f"arrays of shapes {listed} do not broadcast together") from None

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Each component's own name, or its kind, numbered if there are several."""
        return names_of([(part.kind, part.name) for part in self.components])

    @cached_property
    def placements(self) -> tuple[Placement, ...]:
        places = dimensions.placed(
            self.names, self.components, self._place, closed=self.kind == "closed"
        )
        if self._assumes_inlet:
            places.insert(0, self._place(Inlet(), "Inlet (assumed sharp)", places[0].inlet))
        if self.kind == "open" and not self.components[-1].discharges:
            places.append(self._place(Exit(), "Exit (assumed)", places[-1].outlet))
        return tuple(places)

    @property
    def _assumes_inlet(self) -> bool:
        """A fan that draws straight from the room has its own bell, whose loss is in its curve."""
        return self.kind == "open" and not (self.components[0].admits or self.components[0].drives)

    def _place(self, component: Component, name: str, inlet: Section) -> Placement:
        roughness = roughness_of(self.material) if self.roughness is None else self.roughness
        place = component.place(name, inlet, self.plane, roughness, self.material)
        place.pieces  # noqa: B018 - so that an impossible piece is refused here
        return place

    def _check_order(self) -> None:
        last = len(self.placements) - 1
        for index, place in enumerate(self.placements):
            part = place.component
            for opens, position, word in (
                (part.admits, 0, "first"),
                (part.discharges, last, "last"),
            ):
                if opens:
                    with about(f"component {quote(place.name)}"):
                        refuse(self.kind == "closed", f"a closed circuit has no {part.kind}")
                        refuse(index != position, f"an {part.kind} must come {word}")
        flagged = [part for part in self.components if part.claim == Claim.NAMED]
        refuse(len(flagged) > 1, "working_section: only one component can be the working section")

    @cached_property
    def _calibrated(self) -> dict[int, Coverage]:
        found = covering(self.calibrations, self.placements) if self.calibrations else []
        return {id(place): one for place, one in zip(self.placements, found, strict=False)}

    def calibration_of(self, place: Placement) -> Calibration | None:
        return self._calibrated[id(place)].calibration if id(place) in self._calibrated else None

    def fitted_by(self, calibration: Calibration) -> tuple[Method, FrictionLaw]:
        """Return the method and the friction law that a calibration's parts keep."""
        if (record := calibration.record).method is None:
            return METHODS[self.method], self.law
        method = METHODS[record.method]
        return method, FRICTION_LAWS[record.friction or method.friction]

    def as_measured(self, place: Placement) -> Placement:
        """Return a part as its calibration found it, which is itself unless it has been touched."""
        return self._calibrated[id(place)].measured if id(place) in self._calibrated else place

    @cached_property
    def pieces(self) -> tuple[Placement, ...]:
        """The placements, with each compound component taken apart."""
        return tuple(part for place in self.placements for part in place.pieces)

    @cached_property
    def least_open_area(self) -> float:
        """The smallest area that the flow passes through anywhere, in m²."""
        return min(least(piece.open_area) for piece in self.pieces)

    @cached_property
    def working_index(self) -> int:
        """The index of the part that sets the speed.

        That is a flagged part, or else a test section, a nozzle or the first part.
        """
        claims = [place.component.claim for place in self.placements]
        return claims.index(max(claims))

    @cached_property
    def working(self) -> Placement:
        """The part at whose inlet the speed is set."""
        pieces = self.placements[self.working_index].pieces
        return next((piece for piece in pieces if piece.component.tests), pieces[0])

    @cached_property
    def approach(self) -> list[Placement]:
        """The simple parts ahead of the working section, in order. In a loop, all the others."""
        index = next(at for at, piece in enumerate(self.pieces) if piece is self.working)
        behind = self.pieces[index + 1 :] if self.kind == "closed" else ()
        return [*behind, *self.pieces[:index]]

    @cached_property
    def conditioning_run(self) -> list[Placement]:
        """What leads to the working section from the last turn, fan, silencer or intake."""
        calm = takewhile(lambda place: not place.component.stirs, reversed(self.approach))
        return list(calm)[::-1]

    @property
    def turbulence_source(self) -> Placement | None:
        """The part behind which the `conditioning_run` starts."""
        return next((place for place in reversed(self.approach) if place.component.stirs), None)

    @cached_property
    def settling_run(self) -> list[Placement]:
        """What leads straight to the working section, back to a turn, a fan or a diffuser."""
        even = takewhile(lambda place: not place.component.disturbs, reversed(self.approach))
        return list(even)[::-1]

    @cached_property
    def free_jet(self) -> Placement | None:
        """An open jet that ends in the room, with no collector. It costs only its exit's loss."""
        if not (self.placements[1:] and self.placements[-1].component.discharges):
            return None
        jet = self.placements[-2]
        part = jet.component
        unstated = part.k is None and part.correlation is None and jet.outlet is jet.inlet
        return jet if part.open_jet and unstated else None

    @property
    def usual_thickness(self) -> Real | None:
        """The thickness of the walls that state none, in m, unless it is their material's."""
        return self.heat.wall_thickness if self.wall_thickness is None else self.wall_thickness

    @property
    def has_grade_lines(self) -> bool:
        return self.kind == "line" and not self.fluid.is_air

    @property
    def method_keys(self) -> MethodKeys:
        """The method and the calibration that every figure on it rests on."""
        return {"method": self.method, "calibrated": bool(self.calibrations)}

    @cached_property
    def fans(self) -> list[Placement]:
        return [place for place in self.placements if place.component.drives]

    def walk(self, index: int, step: int) -> Iterator[int]:
        """Return the indices on one side of a placement, nearest first.

        A `step` of 1 goes downstream, and -1 upstream.
        """
        count = len(self.placements)
        if self.kind == "closed":
            return ((index + step * distance) % count for distance in range(1, count))
        return iter(range(index + step, count if step > 0 else -1, step))

    def each(self, cls: type[Part]) -> Iterator[tuple[int, Placement, Part]]:
        """Yield each part of a class, after its index among `components` and its placement."""
        for index, place in enumerate(self.listed):
            if isinstance(place.component, cls):
                yield index, place, place.component

    @property
    def has_test_section(self) -> bool:
        return self.working.component.tests

    @property
    def is_compressible(self) -> bool:
        return self.fluid.is_air if self.compressible is None else self.compressible

    @property
    def law(self) -> FrictionLaw:
        return FRICTION_LAWS[self.friction or METHODS[self.method].friction]

    @property
    def draws_from_rest(self) -> bool:
        return self.kind == "open" or self.placements[0].component.admits

    @property
    def vent_index(self) -> int | None:
        """The index of the first vent that opens a loop to the room, unless an open jet does."""
        if self.kind != "closed" or self.working.component.open_jet:
            return None
        for index, part in enumerate(self.components):
            if anywhere(part.exchanged):
                return index
        return None

    @cached_property
    def weight(self) -> Real:
        """The pressure of a metre of lift. The room's air buoys air up."""
        fluid, room = self.fluid, self.heat.room_temperature
        density = fluid.properties.density
        if not fluid.is_air:
            return density * GRAVITY
        if room is None:
            return 0.0
        as_air = evolve(fluid, density=None).properties.density
        return (density - as_air * fluid.temperature / room) * GRAVITY

    @cached_property
    def lift(self) -> Real:
        return sum(part.lift for part in self.components)

    @property
    def draught(self) -> Real:
        """The pressure with which buoyancy drives air along the circuit."""
        return 0.0 - self.weight * self.lift if self.fluid.is_air else 0.0

    @property
    def fixed_head(self) -> Real:
        """The pressure that the fan must give at any speed beyond the losses, in Pa."""
        return self.back_pressure + self.weight * self.lift

    @property
    def has_speed(self) -> bool:
        """Whether it gives a speed, a flow or a head, so that it can be solved as it is."""
        return any(one is not None for one in (self.speed, self.flow, self.head))

    @cached_property
    def set_speed(self) -> Real:
        """The working section's speed, in m/s.

        That of a line under a head is known only once solved.
        """
        if self.flow is not None:
            return self.flow / self.working.inlet.area
        if self.speed is None:
            raise InputError("give speed or flow")
        return self.speed

    def named_components(self) -> list[Component]:
        """Return the parts with their names and sizes fixed.

        A change to one then moves no other.
        """
        return list(self._named)

    @cached_property
    def _named(self) -> tuple[Component, ...]:
        return tuple(
            place.component
            if place.component.name == place.name
            else evolve(place.component, name=place.name)
            for place in self.listed
        )

    @cached_property
    def listed(self) -> tuple[Placement, ...]:
        """The placements of `components`, without an assumed inlet or exit."""
        start = int(self._assumes_inlet)
        return self.placements[start : start + len(self.components)]

    def at(self, speed: Real) -> Self:
        """Return the circuit at another speed in m/s.

        The copy shares its placements and their checks.
        """
        speed = checked(Chain, "speed", speed)
        if self.array_shape:
            return evolve(self, speed=speed, flow=None, head=None)
        other = object.__new__(type(self))
        vars(other).update(vars(self), speed=speed, flow=None, head=None, set_speed=speed)
        vars(other).update(array_shape=np.shape(speed))
        return other
