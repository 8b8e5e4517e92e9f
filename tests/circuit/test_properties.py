"""What must hold for any circuit."""

import numpy as np
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import tunnel as t
from tests.helpers import WATER, line
from tunnel.core.changes import apply
from tunnel.core.fields import keys
from tunnel.files.designs.reader import from_document
from tunnel.files.designs.toml_text import parse_toml
from tunnel.files.designs.writer import to_document, to_text

sizes = st.floats(0.3, 2.0)
methods = st.sampled_from(["eckert", "idelchik", "mokrani"])
sections = st.builds(t.Circle, sizes) | st.builds(
    t.Rectangle, sizes, sizes, st.sampled_from([0, 0.05])
)


@st.composite
def circuits(draw):
    inlet = draw(sections)
    wide = t.Rectangle(inlet.width * draw(st.floats(1.1, 2)), inlet.height * draw(st.floats(1, 2)))
    parts = (
        t.TestSection(name=draw(st.text(min_size=1, max_size=12)), inlet=inlet, length=draw(sizes)),
        t.Diffuser(outlet=wide, half_angle=draw(st.floats(0.02, 0.3))),
        t.Corner(
            radius=draw(st.floats(0.03, 0.09)), vanes=draw(st.sampled_from([None, 7, "normal"]))
        ),
        t.Honeycomb(cell=0.01, length=draw(st.floats(0.03, 0.1)), porosity=draw(st.floats(0.8, 1))),
        t.Screen(wire=draw(st.floats(2e-4, 6e-4)), pitch=2.5e-3),
        t.Contraction(
            outlet=inlet,
            length=draw(sizes),
            shape=draw(st.sampled_from(["straight", "fifth_order"])),
        ),
    )
    return t.Circuit(
        parts,
        draw(st.sampled_from(["closed", "open", "line"])),
        method=draw(methods),
        speed=draw(st.floats(5, 80)),
        compressible=draw(st.booleans()),
        roughness=draw(st.sampled_from([0.0, 1e-4])),
        fluid=t.Fluid(temperature=draw(st.floats(260, 320))),
    )


@given(circuits())
def test_loss_rises_with_speed(circuit):
    assert np.all(np.diff(circuit.solve(np.geomspace(0.05, 90, 400)).pressure_loss) > 0)


@given(sections, methods, st.sampled_from([0.0, 1e-3]))
def test_loss_is_continuous_across_regime_changes(section, method, roughness):
    circuit = line(
        t.Duct(inlet=section, length=9.0), fluid=WATER, method=method, roughness=roughness
    )
    for reynolds in (2300, 4000):
        speed = reynolds * 1e-6 / section.hydraulic_diameter
        below, above = (circuit.solve(speed * (1 + side * 1e-9)).pressure_loss for side in (-1, 1))
        assert below == approx(above, rel=1e-7)


@given(sections, st.floats(0.01, 0.99), st.floats(1e-3, 100), st.booleans())
def test_splitting_a_duct_changes_nothing(section, share, speed, compressible):
    whole = line(t.Duct(inlet=section, length=8.0), speed=speed, compressible=compressible)
    halves = (t.Duct(inlet=section, length=8 * share), t.Duct(length=8 * (1 - share)))
    assert evolve(whole, components=halves).solve().pressure_loss == approx(
        whole.solve().pressure_loss, rel=1e-12
    )


def lengths_in(item, route=()):
    for key in keys(type(item)).values():
        value, here = getattr(item, key.attribute), (*route, key.attribute)
        if key.spec.form == "nested" and value is not None and not key.spec.many:
            yield from lengths_in(value, here)
        elif key.spec.dimension.base == "m" and value is not None:
            yield here, value


@given(circuits(), st.floats(0.2, 5))
def test_similar_circuits_have_equal_loss_coefficients(circuit, scale):
    """At one temperature and speed the Mach number is kept, and the pressure keeps Re."""
    changes = {("roughness",): circuit.roughness * scale, ("fluid", "pressure"): 101325 / scale}
    for index, part in enumerate(circuit.components):
        changes |= {
            route: value * scale for route, value in lengths_in(part, ("components", index))
        }
    assert apply(circuit, changes).solve().loss_coefficient == approx(
        circuit.solve().loss_coefficient, rel=1e-9
    )


@given(
    circuits(),
    st.lists(st.tuples(st.floats(0.1, 90), st.floats(0.02, 0.3)), min_size=1, max_size=4),
)
def test_an_array_solve_equals_the_single_solves(circuit, points):
    def loss(speed, angle):
        return apply(circuit, {("components", 1, "half_angle"): angle}).solve(speed).pressure_loss

    assert loss(*np.array(points).T) == approx([loss(*point) for point in points], rel=1e-11)


@given(circuits(), st.text(max_size=30))
def test_a_design_that_is_written_reads_back_the_same(circuit, title):
    design = t.Design(circuit=circuit, title=title)
    assert from_document(parse_toml(to_text(to_document(design)))) == design


@given(sizes, sizes, st.floats(1, 80))
def test_changing_units_changes_nothing(diameter, length, speed):
    def loss(size, run, velocity):
        pipe = {"kind": "duct", "inlet": {"diameter": size}, "length": run}
        return (
            from_document({"circuit": "line", "speed": velocity, "component": [pipe]})
            .solve()
            .pressure_loss
        )

    customary = loss(
        f"{diameter / 0.0254} in", f"{length / 0.3048} ft", f"{speed * 3600 / 1852} knots"
    )
    assert customary == approx(loss(f"{diameter} m", f"{length} m", f"{speed} m/s"), rel=1e-12)
