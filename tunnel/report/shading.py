"""The colour of a part's loss. It darkens steadily, so that it also reads in grey."""

import numpy as np

_RAMP = np.array([(0xFB, 0xF7, 0xEE), (0xFD, 0xDB, 0x9A), (0xF4, 0xA2, 0x4C), (0xD5, 0x5E, 0x00)])
_STOPS = np.linspace(0, 1, len(_RAMP))


def shade(share: float) -> str:
    """Return the colour of a part that has this share of the largest loss."""
    return "#" + "".join(f"{round(np.interp(share, _STOPS, channel)):02X}" for channel in _RAMP.T)
