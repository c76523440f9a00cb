"""Whether a set of fingerprints is unlike the work of a generator, and what it is like instead."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, sqrt

from mazegrade.checks.generator.features import FEATURES, Fingerprint
from mazegrade.checks.generator.linear import dot
from mazegrade.checks.generator.makers import MAKERS, Maker
from mazegrade.checks.generator.profiles import Profile, profiles

# Distances are sums of four squared normal scores, so honest work has a mean of 4.
_UNLIKELY = 19  # enough, if another maker explains the mazes
_MUCH_BETTER = 10
_NEAR = 30  # a maker this near may be a variant of the one that was used
# An uneven choice of neighbours is still the algorithm. It bends the corridors, but hardly changes the dead ends.
_ALIEN = 60  # enough, if the dead ends are off too, or another maker is far nearer
_DEAD_ENDS_OFF = 4  # standard deviations
_GROSS = 400  # enough by itself

# A program's habits, such as where it starts, shift all of its mazes a little the same way. So that the shift never
# becomes evidence, one maze counts for no more than this many cells, and mazes are taken to be this much correlated.
_MOST_CELLS = 1600
_CORRELATION = 0.2


@dataclass(frozen=True)
class Likeness:
    distance: float  # from the nearest honest way of writing the generator
    rival: Maker | None  # another way of making mazes, if one explains them much better
    is_suspect: bool
    dead_ends: float  # as a share of cells
    usual_dead_ends: float

    @property
    def is_gross(self) -> bool:
        return self.distance > _GROSS

    @property
    def chance(self) -> float:
        """That honest work is at least this far off: the tail of chi-squared with four degrees of freedom."""
        return exp(-self.distance / 2) * (1 + self.distance / 2)


def likeness(generator: str, samples: Sequence[Fingerprint]) -> Likeness:
    """For distinct mazes on one kind of grid."""
    known = profiles(samples[0].grid)
    scores = {name: _pooled_scores(profile, samples) for name, profile in known.items()}
    distances = {name: dot(pooled, pooled) for name, pooled in scores.items()}
    ranking = sorted(distances, key=distances.__getitem__)
    honest = next(name for name in ranking if MAKERS[name].generator == generator)
    rival = next(name for name in ranking if MAKERS[name].generator != generator)
    distance = distances[honest]
    is_outdone = distance > _UNLIKELY and distances[rival] < min(distance - _MUCH_BETTER, _NEAR)
    # The first score depends on the first feature alone.
    dead_ends_off = min(abs(scores[name][0]) for name in known if MAKERS[name].generator == generator)
    is_alien = distance > _ALIEN and (dead_ends_off > _DEAD_ENDS_OFF or distances[rival] < distance / 3)
    cells = sum(one.cells for one in samples)
    shares = [one.cells / cells for one in samples]
    return Likeness(
        distance,
        MAKERS[rival] if is_outdone else None,
        is_outdone or is_alien or distance > _GROSS,
        dot(shares, [one.values[0] for one in samples]),
        dot(shares, [known[honest].mean(one.rows, one.cols)[0] for one in samples]),
    )


def _pooled_scores(profile: Profile, samples: Sequence[Fingerprint]) -> list[float]:
    weights = [sqrt(min(one.cells, _MOST_CELLS)) for one in samples]
    totals = [0.0] * len(FEATURES)
    for weight, one in zip(weights, samples, strict=True):
        for feature, score in enumerate(profile.scores(one)):
            totals[feature] += weight * score * weight / sqrt(one.cells)
    variance = (1 - _CORRELATION) * dot(weights, weights) + _CORRELATION * sum(weights) ** 2
    return [total / sqrt(variance) for total in totals]
