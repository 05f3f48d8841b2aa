"""What the listings of surfaces by brute force share."""

from genus.tools import has_link
from heegaard_genus.topology.surfaces.coordinates import admissible

# Seifert fibred and hyperbolic manifolds of genus 2 that meet the hypotheses as triangulated.
TRIANGULATIONS = """
    gLLAQacdefffnkqxqlu hLLAMkacdefgggjkaqqhvn fLLQcbeddeehhnkxx gLLPQcdfeeffhsipelw
    gLLAQbdedfffevusugw hLLAMkacdefgggjkqxqhnv gLLAQacdefffnkaqqul gLLAQacdefffjkaqqul
    hLLLQkacfggfgfjkgwkvok hLLAMkacdefgggnkqxqhnv hLLAAkbedeefgghhntexqw fLLQcbeddeehhokum
    gLLPQcdefeffhsammlj gLLMQbcefefflsamqqs gLLAQacdefffjkqxqlu gLLAQbeddfffhhokxjo
    hLLLQkcdgeffgghshpebwf hLLLQkbdeggffgdwupigoj  iLLLPQccddghghghpkrgbcgck
    iLLAMPcacdefghhhnkqxqhqul iLLzMQcacefgfghhnkxnxkann iLLLAQccdgfehgghqcqhhhcnj
    iLLPPMcceefefghhhtateekxk iLLLQPcbefgfghhhhhmhiihau iLLMPMcacdefgghhjkqvjiekj
    jLLLPMQcddghgghiipkrgbockuj jLLzzQQaceegghiiinkxnatlbsn jLLLPPQcdffhgghiihsterswrek
    jLLLMPQcdgehhfiiihshpcjwxqq jLvAzQQcfeghighiiuquanobwwr jLvMLQQbfefgihhiixiptvvvgof
    jLvAzQQbefgihhiihxttasjvobr jLLvQMQcdfeghiihihsqaggqtni
""".split()  # noqa: SIM905


def with_tori(total, tori, copies):
    """The surface plus every link-free sum of up to so many copies of each torus."""
    yield total
    for i, torus in enumerate(tori):
        if admissible(total + torus) and not has_link(total + torus):
            for m in range(1, copies + 1):
                yield from with_tori(total + m * torus, tori[i + 1 :], copies)


def component_labels(space, surface):
    """The component of each point (edge, depth) of a normal surface, by walking over its discs."""
    weights, groups = space.weights(surface), []
    for t, discs in enumerate(surface.tolist()):

        def point(i, j, depth, t=t):
            letter = space.letter[t, i, j]
            return abs(letter) - 1, depth if letter > 0 else weights[-letter - 1] - 1 - depth

        for i in range(4):
            groups += [{point(i, j, d) for j in {0, 1, 2, 3} - {i}} for d in range(discs[i])]
        for near in ({0, 1}, {0, 2}, {0, 3}):
            for d in range(discs[3 + max(near)]):
                groups.append(
                    {point(i, j, discs[i] + d) for i in near for j in {0, 1, 2, 3} - near}
                )
    parts = []
    for group in groups:
        parts = [p for p in parts if not p & group] + [
            group.union(*(p for p in parts if p & group))
        ]
    return {point: label for label, part in enumerate(parts) for point in part}


def tube_connects(labels, parts, edge, depth):
    """Whether a tube along this segment leaves one component, of a surface with so many parts."""
    joins_two = labels[edge, depth - 1] != labels[edge, depth]
    return parts == (2 if joins_two else 1)
