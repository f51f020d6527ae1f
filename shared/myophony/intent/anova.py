"""One-way analysis of variance, with Bonferroni's tests between each two groups."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np
from scipy import stats

from myophony.intent.results import Anova, PairTest


def compare_groups(measure: str, groups: Mapping[str, Sequence[float]]) -> Anova:
    """The pairs are tested against the variance pooled over all groups."""
    means = {label: float(np.mean(values)) for label, values in groups.items()}
    grand_mean = np.mean([value for values in groups.values() for value in values])
    freedom = sum(map(len, groups.values())) - len(groups)
    squares = sum(len(values) * np.var(values) for values in groups.values())
    # Copies of one trial have no spread, and F must stay a number.
    within = max(squares / freedom, 1e-30)
    between = sum(len(groups[label]) * (mean - grand_mean) ** 2 for label, mean in means.items())
    f = between / (len(groups) - 1) / within
    pairs = list(combinations(groups, 2))

    def corrected_p(one: str, other: str) -> float:
        error = np.sqrt(within * (1 / len(groups[one]) + 1 / len(groups[other])))
        p = 2 * stats.t.sf(abs(means[one] - means[other]) / error, freedom)
        return float(min(1, len(pairs) * p))

    return Anova(
        measure=measure,
        means=means,
        f=f,
        p=stats.f.sf(f, len(groups) - 1, freedom),
        pairs=tuple(PairTest(labels=pair, p=corrected_p(*pair)) for pair in pairs),
    )
