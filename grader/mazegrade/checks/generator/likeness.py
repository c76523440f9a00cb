"""Whether a set of fingerprints is unlike the work of a generator, and what it is like instead."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, sqrt

from mazegrade.checks.generator.features import FEATURES, Fingerprint
from mazegrade.checks.generator.linear import dot
from mazegrade.checks.generator.makers import MAKERS, Maker
from mazegrade.checks.generator.profiles import Profile, profiles

# Distances are sums of four squared normal scores, so honest work has a mean of 4.
_UNLIKELY = 22  # enough, if another maker fits much better
_MUCH_BETTER = 10
_ALIEN = 60  # enough by itself. It is high, to leave room for honest variants that were not calibrated.
_FITS = 18

# A program's habits, such as where it starts, shift all of its mazes a little the same way. So that the shift never
# becomes evidence, one maze counts for no more than this many cells, and mazes are taken to be this much correlated.
_MOST_CELLS = 1600
_CORRELATION = 0.2


@dataclass(frozen=True)
class Likeness:
    distance: float  # from the nearest honest way of writing the generator
    rival: Maker | None  # another way of making mazes, if one fits
    is_suspect: bool
    dead_ends: float  # as a share of cells
    usual_dead_ends: float

    @property
    def chance(self) -> float:
        """That honest work is at least this far off: the tail of chi-squared with four degrees of freedom."""
        return exp(-self.distance / 2) * (1 + self.distance / 2)


def likeness(generator: str, samples: Sequence[Fingerprint]) -> Likeness:
    """For distinct mazes on one kind of grid."""
    known = profiles(samples[0].grid)
    distances = {name: _distance(profile, samples) for name, profile in known.items()}
    ranking = sorted(distances, key=distances.__getitem__)
    honest = next(name for name in ranking if MAKERS[name].generator == generator)
    rival = next(name for name in ranking if MAKERS[name].generator != generator)
    distance = distances[honest]
    is_outdone = distance > _UNLIKELY and distance - distances[rival] > _MUCH_BETTER
    cells = sum(one.cells for one in samples)
    shares = [one.cells / cells for one in samples]
    return Likeness(
        distance,
        MAKERS[rival] if distances[rival] < _FITS else None,
        is_outdone or distance > _ALIEN,
        dot(shares, [one.values[0] for one in samples]),
        dot(shares, [known[honest].mean(one.rows, one.cols)[0] for one in samples]),
    )


def _distance(profile: Profile, samples: Sequence[Fingerprint]) -> float:
    weights = [sqrt(min(one.cells, _MOST_CELLS)) for one in samples]
    totals = [0.0] * len(FEATURES)
    for weight, one in zip(weights, samples, strict=True):
        for feature, score in enumerate(profile.scores(one)):
            totals[feature] += weight * score * weight / sqrt(one.cells)
    variance = (1 - _CORRELATION) * dot(weights, weights) + _CORRELATION * sum(weights) ** 2
    return dot(totals, totals) / variance
