"""Read what follows the number of a sound level, and name the usual confusions."""

import re

from tunnel.core.errors import InputError, refuse
from tunnel.core.units import OCTAVE_POWER, SOUND_LEVEL, SOUND_POWER, Dimension

_DECIBELS = re.compile(
    r"(?:db|decibels?) ?(?:[(\[]?(?P<weighting>[abclz])[)\]]?(?![a-z]))?(?P<rest>.*)", re.IGNORECASE
)
_OF_A_PRESSURE = re.compile(
    r"\b(at|à|bei|lpa?|spl|pressure)\b|@|[uµμ]pa|\d ?(m|ft)\b", re.IGNORECASE
)
_OF_A_POWER = re.compile(r"\b(lwa?|swl|pwl|power|re 1 ?pw)\b", re.IGNORECASE)


def check_unit(unit: str, dimension: Dimension) -> None:
    """Refuse the text after a level's number, unless it fits the kind of level that is wanted."""
    if (found := _DECIBELS.fullmatch(unit)) is None:
        raise InputError(f'is not in decibels. Write it like "{dimension.example}".')
    weighting, rest = (found["weighting"] or "").upper(), found["rest"].strip(" ,()")
    if dimension in (SOUND_POWER, OCTAVE_POWER):
        refuse(
            bool(_OF_A_PRESSURE.search(rest)),
            "is a sound pressure, which depends on the distance and the room. Give the sound "
            "power, Lw, which is about 20 dB more than the pressure at 3 m in the open.",
        )
        rest = _OF_A_POWER.sub("", rest)
    elif dimension is SOUND_LEVEL:
        refuse(
            bool(_OF_A_POWER.search(rest)),
            "is a sound power. Give the sound pressure that may be heard, or limit the fan's "
            "power with selection.max_sound_power.",
        )
        refuse(bool(re.search(r"\d ?(m|ft)\b", rest)), "give the distance apart, as noise.distance")
        rest = _OF_A_PRESSURE.sub("", rest)
    refuse(bool(rest.strip()), f'is not a single level. Write it like "{dimension.example}".')
    if dimension in (SOUND_POWER, SOUND_LEVEL):
        refuse(weighting not in ("", "A"), f"is {weighting}-weighted. Give it in dB(A).")
    else:
        refuse(weighting not in ("", "L", "Z"), "is weighted. Give each octave unweighted, in dB.")
