"""A design together with the curves of its fans, so that a change reaches both alike."""

from typing import Any, NamedTuple

from attrs import evolve

from tunnel.facility.facility import Facility
from tunnel.facility.placing import CoolingPart
from tunnel.facility.plant import cases_with
from tunnel.facility.resolve import resolve
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.interpolation import at_pitch
from tunnel.fans.operation.installed_fans import InstalledFans, install_fans
from tunnel.fans.performance.offers import Offers
from tunnel.model.design import Design
from tunnel.parts import Fan
from tunnel.parts.datasheet import Datasheet

# What a curve takes from its sheet, and must not lose when its blades are set anew.
_OF_THE_DRIVE = ("drive_rpm", "motor_power", "motor_poles", "frequency")


class Equipped(NamedTuple):
    """A design that names its fan, with the curves that reading it again would give."""

    design: Design
    offers: Offers

    @property
    def curve(self) -> FanCurve:
        return self.offers.present[0]

    def at(self, speed: float) -> "Equipped":
        """Return it with another design speed, in m/s."""
        return self._replace(design=evolve(self.design, circuit=self.design.circuit.at(speed)))

    def installed(self, cooling: CoolingPart | None = None) -> InstalledFans:
        """Return its fans in every case, with any cooling part in the circuit."""
        criteria = self.design.selection
        group = self.offers.present_set(self.design.circuit, criteria)
        assert group is not None
        return install_fans(cases_with(self.design, cooling), group, criteria)

    def resolved(self) -> Facility:
        return resolve(self.design, self.offers)

    def with_drive(self, **keys: Any) -> "Equipped":
        """Return it with new values for `drive_rpm`, `motor`, `motor_poles` or `frequency`."""
        on_curve = {"motor_power" if key == "motor" else key: one for key, one in keys.items()}
        keys |= {"drive_frequency": None} if "drive_rpm" in keys else {}
        if "motor" in keys and not self.curve.generic:  # a vendor's file would overrule `motor`
            keys["drive_motor"] = keys.pop("motor")
        return self._with_fan(evolve(self.curve, **on_curve), keys)

    def with_blades_at(self, angle: float) -> "Equipped":
        """Return it with its blades set at an angle in radians."""
        kept = {name: getattr(self.curve, name) for name in _OF_THE_DRIVE}
        return self._with_fan(evolve(at_pitch(self.curve, angle), **kept), {"blade_angle": angle})

    def without_its_fan(self) -> "Equipped":
        """Return it with nothing in the sections whose fan would be replaced."""
        design, offers = evolve(self.design, curve=Datasheet()), self.offers
        if not offers.complete:
            return Equipped(design, Offers(offers.curves, offers.own))
        parts = (
            evolve(one, curve=None) if isinstance(one, Fan) else one
            for one in design.circuit.components
        )
        circuit = evolve(design.circuit, components=tuple(parts))
        return Equipped(evolve(design, circuit=circuit), Offers(offers.curves))

    def _with_fan(self, curve: FanCurve, keys: dict[str, Any]) -> "Equipped":
        design, offers = self
        if not offers.complete:
            stated = evolve(design, curve=evolve(design.curve, **keys))
            return Equipped(stated, offers._replace(named=curve))
        parts = (
            evolve(one, curve=evolve(one.curve, **keys))
            if isinstance(one, Fan) and one.curve
            else one
            for one in design.circuit.components
        )
        stated = evolve(design, circuit=evolve(design.circuit, components=tuple(parts)))
        return Equipped(stated, offers._replace(own=[curve] * len(offers.own)))
