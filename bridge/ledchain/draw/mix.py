"""The way from one light to another."""

import numpy as np

from ledchain.color.lightness import TINY, Floats, lightness, luminance

AT_ONCE = 1e-6  # the least progress of a fade: with any light at all, an LED shows its lowest step


def mix(origin: Floats, target: Floats, progress: Floats) -> Floats:
    """Lightness and hue travel separately, each evenly to the eye."""
    if len(origin) == 5:
        return _with_two_whites(origin, target, progress)
    from_peak, to_peak = np.maximum.reduce(origin), np.maximum.reduce(target)
    peak = luminance(_between(lightness(from_peak), lightness(to_peak), progress))
    if len(origin) == 1:  # a gain has no hue
        return peak[None]
    # Square roots are near enough to how we see, and far cheaper than a gamma. Darkness has the other end's hue.
    from_hue, to_hue = np.sqrt(origin / np.maximum(from_peak, TINY)), np.sqrt(target / np.maximum(to_peak, TINY))
    from_hue, to_hue = np.where(from_peak > 0, from_hue, to_hue), np.where(to_peak > 0, to_hue, from_hue)
    hue = np.square(_between(from_hue, to_hue, progress))
    # Midway between red and blue each is at a quarter. Lift them, so that the total light does not sag.
    total = _between(np.square(from_hue).sum(axis=0), np.square(to_hue).sum(axis=0), progress)
    lift = np.minimum(total / np.maximum(hue.sum(axis=0), TINY), 1 / np.maximum(np.maximum.reduce(hue), TINY))
    mixed: Floats = hue * (lift * peak)
    return mixed


def _with_two_whites(origin: Floats, target: Floats, progress: Floats) -> Floats:
    """The whites travel as one channel, so nothing lifts their sum. Its cold share moves evenly, as mireds do."""
    start, end = (np.vstack([light[:3], light[3] + light[4]]) for light in (origin, target))
    mixed = mix(start, end, progress)
    cold = mixed[3] * _between(origin[4], target[4], progress) / np.maximum(_between(start[3], end[3], progress), TINY)
    dies = np.vstack([mixed[:3], np.maximum(mixed[3] - cold, 0), cold])
    # Both whites together may be brighter than any one die can be.
    held: Floats = np.minimum(dies, np.maximum(np.maximum.reduce(origin), np.maximum.reduce(target)))
    return held


def _between(start: Floats, end: Floats, progress: Floats) -> Floats:
    return start + (end - start) * progress
