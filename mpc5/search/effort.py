"""How much work a part gets. Sizes are vertices and edges together, and gaps are shares."""

from mpc5.search.instance import Instance

NEAR = 1e-3
"""Below this gap, a large part's cover and bound are both worth working on."""
_LEAST_ROUNDS = 5
_CONTENT = 400_000  # the size from which a small gap is enough,
_VAST = 5_000_000  # and from which that is `NEAR` or more


def round_work(instance: Instance) -> int:
    """The steps of an improver in one round."""
    size = instance.size
    return int(instance.stretch * (20 * size + min(40 * size, 2 * 10**6) + 20_000))


def most_polishes(instance: Instance) -> int:
    """How often a cover may be polished in one round."""
    return 1 if not instance.is_large else 5 if instance.size < _VAST else 2


def default_rounds(size: int) -> int:
    """The rounds of a call with no time limit: the dearer they are, the fewer."""
    return round(min(16 + size / 20, 60, max(_LEAST_ROUNDS, min(5800 / size**0.5, 2.3e6 / size))))


def hardens_early(size: int, rounds: int) -> bool:
    """Whether to harden a packing that is not ripe yet, so as to leave rounds for a dive."""
    return rounds == 2 and default_rounds(size) > _LEAST_ROUNDS


def is_good_enough(size: int, gap: float) -> bool:
    """Whether such a call stops early. The dearer a round, the wider the gap that it accepts."""
    return size > _CONTENT and gap**2 <= NEAR**2 * min(size / _VAST, 4)
