"""Each friction law by name, with its source and its range."""

import numpy as np

from tunnel.core.arrays import Real, plain
from tunnel.physics.correlation import Range
from tunnel.physics.friction.factor import LAMINAR_LIMIT, FrictionLaw, colebrook, haaland
from tunnel.physics.sources import BEDJAOUI, CHOUCHANE, DJOUADI, MOKRANI

_ADVICE = 'Use the law "colebrook".'
_SMOOTH = Range("relative_roughness", high=0.0, advice=f"The law ignores roughness. {_ADVICE}")
_MOODY_REYNOLDS = Range("reynolds", high=1e8, advice="Check the speed, size and viscosity.")
_MOODY_ROUGHNESS = Range("relative_roughness", high=0.05, advice="Check the roughness's unit.")
# With no roughness these laws give no friction at all.
_SOME_ROUGHNESS = Range("relative_roughness", low=1e-6, estimate=True, refuse=True)


def _reynolds(low: float | None, high: float | None, *, estimate: bool = False) -> Range:
    return Range("reynolds", low, high, _ADVICE, estimate=estimate)


def _filonenko_altshul(reynolds: Real, relative_roughness: Real) -> Real:
    return plain((1.8 * np.log10(reynolds) - 1.64) ** -2)


def _pecornic(reynolds: Real, relative_roughness: Real) -> Real:
    return plain(0.25 / np.log10(15 / reynolds + relative_roughness / 3.715) ** 2)


def _karman_prandtl(reynolds: Real, relative_roughness: Real) -> Real:
    """Return Colebrook's smooth limit, whose 2.51 is this law's 10^0.4."""
    return colebrook(reynolds * 2.51 / 10**0.4, 0.0)


def _fully_rough(reynolds: Real, relative_roughness: Real) -> Real:
    return plain((2 * np.log10(relative_roughness / 3.7)) ** -2)


def _swamee_jain(reynolds: Real, relative_roughness: Real) -> Real:
    return plain((2 * np.log10(5.74 / reynolds**0.9)) ** -2)


_LAWS = (
    FrictionLaw(
        "colebrook",
        "Colebrook's law",
        r"\frac{1}{\sqrt{f}} = -2\log_{10}\left(\frac{e/D_h}{3.7} + \frac{2.51}{Re\sqrt{f}}\right)",
        f"Colebrook (1939), as given by {DJOUADI}",
        colebrook,
        (_MOODY_REYNOLDS, _MOODY_ROUGHNESS),
    ),
    FrictionLaw(
        "haaland",
        "Haaland's law",
        r"\frac{1}{\sqrt{f}} = -1.8\log_{10}\left[\frac{6.9}{Re}"
        r" + \left(\frac{e/D_h}{3.7}\right)^{1.11}\right]",
        f"Haaland (1983), as given by {CHOUCHANE}",
        haaland,
        (_MOODY_REYNOLDS, _MOODY_ROUGHNESS),
    ),
    FrictionLaw(
        "pecornic",
        "Pecornic's law",
        r"f = 0.25\left[\log_{10}\left(\frac{15}{Re} + \frac{e/D_h}{3.715}\right)\right]^{-2}",
        f"Pecornic (1963), as given by {DJOUADI}",
        _pecornic,
        (_MOODY_REYNOLDS, Range("relative_roughness", 5e-6, 0.01, _ADVICE)),
    ),
    FrictionLaw(
        "poiseuille",
        "Poiseuille's law",
        r"f = 64/Re",
        DJOUADI,
        None,
        (_reynolds(None, LAMINAR_LIMIT),),
    ),
    FrictionLaw(
        "blasius",
        "Blasius's law",
        r"f = 0.3164\,Re^{-0.25}",
        CHOUCHANE,
        lambda reynolds, _: 0.3164 * reynolds**-0.25,
        (_reynolds(None, 1e5), _SMOOTH),
    ),
    FrictionLaw(
        "modified_blasius",
        "Blasius's law, modified for flat channels",
        r"f = 4 \times 0.084\,Re^{-0.25}",
        CHOUCHANE,
        lambda reynolds, _: 4 * 0.084 * reynolds**-0.25,
        (_reynolds(None, 1e5, estimate=True), _SMOOTH),
    ),
    FrictionLaw(
        "tanda",
        "The smooth-channel law that Tanda uses",
        r"f = 4 \times 0.046\,Re^{-0.2}",
        CHOUCHANE,
        lambda reynolds, _: 4 * 0.046 * reynolds**-0.2,
        (_reynolds(2e4, 1e6, estimate=True), _SMOOTH),
    ),
    FrictionLaw(
        "nikuradse",
        "Nikuradse's smooth law",
        r"f = 0.0032 + 0.221\,Re^{-0.237}",
        CHOUCHANE,
        lambda reynolds, _: 0.0032 + 0.221 * reynolds**-0.237,
        (_reynolds(1e5, 1e8, estimate=True), _SMOOTH),
    ),
    FrictionLaw(
        "karman_prandtl",
        "The Karman-Prandtl smooth law",
        r"1/\sqrt{f} = 2\log_{10}(Re\sqrt{f}) - 0.8",
        CHOUCHANE,
        _karman_prandtl,
        (_MOODY_REYNOLDS, _SMOOTH),
    ),
    FrictionLaw(
        "filonenko_altshul",
        "The Filonenko-Altshul law",
        r"f = (1.8\log_{10} Re - 1.64)^{-2}",
        MOKRANI,
        _filonenko_altshul,
        (_MOODY_REYNOLDS, _SMOOTH),
    ),
    FrictionLaw(
        "swamee_jain",
        "The Swamee-Jain smooth law",
        r"1/\sqrt{f} = -2\log_{10}(5.74/Re^{0.9})",
        BEDJAOUI,
        _swamee_jain,
        (_MOODY_REYNOLDS, _SMOOTH),
    ),
    FrictionLaw(
        "fully_rough",
        "Nikuradse's fully rough law",
        r"1/\sqrt{f} = -2\log_{10}\frac{e/D_h}{3.7}",
        CHOUCHANE,
        _fully_rough,
        (Range("wall_reynolds", low=70.0, advice=_ADVICE), _MOODY_ROUGHNESS, _SOME_ROUGHNESS),
    ),
    FrictionLaw(
        "blench",
        "Blench's law",
        r"f = 0.79\sqrt{e/D_h}",
        DJOUADI,
        lambda _, relative_roughness: plain(0.79 * np.sqrt(relative_roughness)),
        (
            _reynolds(1e5, None),
            # Outside this it is more than a fifth off Colebrook's law.
            Range("relative_roughness", 4e-4, 2e-3, _ADVICE, estimate=True),
            _SOME_ROUGHNESS,
        ),
    ),
)
FRICTION_LAWS = {law.name: law for law in _LAWS}
