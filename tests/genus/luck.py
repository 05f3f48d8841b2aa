"""Ways to check a certificate as another machine, or another version of a library, might."""

from random import Random

import regina
import snappy

from heegaard_genus.topology.groups.tietze import Presentation, inverse
from heegaard_genus.topology.hyperbolic import canonical


def use_another_stream(monkeypatch, stream):
    """Give Regina and SnapPy other random numbers wherever we seed them."""
    regina.RandomEngine.reseedWithHardware()
    monkeypatch.setattr(
        regina.RandomEngine, "reseedWithDefault", regina.RandomEngine.reseedWithHardware
    )
    seed_snappy = snappy.SnapPy.set_rand_seed
    monkeypatch.setattr(
        snappy.SnapPy, "set_rand_seed", lambda seed: seed_snappy(seed + 997 * stream)
    )
    canonical._proved.cache_clear()


def scramble_presentations(monkeypatch, seed):
    """Shuffle, rotate and invert the relators that the checker simplifies, and rename generators.

    The checker sorts its relators, so only the new names send it down another path.
    """
    rng, present = Random(seed), Presentation.of

    def scrambled(generators, relators):
        names = dict(enumerate(rng.sample(range(1, generators + 1), generators), 1))
        words = []
        for word in filter(None, relators):
            word = [names[x] if x > 0 else -names[-x] for x in word]
            start = rng.randrange(len(word))
            word = word[start:] + word[:start]
            words.append(rng.choice([word, inverse(word)]))
        return present(generators, rng.sample(words, len(words)))

    monkeypatch.setattr(Presentation, "of", scrambled)
