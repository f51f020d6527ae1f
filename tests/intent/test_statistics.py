import numpy as np
import pytest
from scipy import stats
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from myophony.intent.anova import compare_groups
from myophony.intent.features import features_of
from myophony.intent.folds import held_out
from myophony.intent.svm_fit import fit_svm, search


@pytest.mark.parametrize("kinds", [2, 4])
def test_the_stored_machine_predicts_as_scikit_learn_does(kinds):
    rng = np.random.default_rng(kinds)
    classes = np.arange(40) % kinds
    features = (1.5 * np.eye(4)[classes] + rng.standard_normal((40, 4))) * (1, 10, 100, 1e-3)
    chosen = search(features, classes, held_out(classes.tolist(), range(40)))
    theirs = make_pipeline(StandardScaler(), SVC(C=chosen.c, gamma=chosen.gamma))
    new = features + rng.standard_normal((40, 4)) * features.std(axis=0)
    margins = fit_svm(features, classes, chosen).margins(new)
    beats_all = margins.max(axis=1) > 0
    assert beats_all.mean() > 0.8
    assert (margins.argmax(axis=1) == theirs.fit(features, classes).predict(new))[beats_all].all()


def test_a_group_is_held_out_whole_and_once():
    groups = [0, 0, 1, 2, 2, 3, 4, 5]
    folds = np.array(held_out("aaaaabbb", groups))
    assert folds.sum(axis=0).tolist() == [1] * 8
    assert folds.argmax(axis=0).tolist() == [0, 0, 1, 2, 2, 0, 1, 2]


def test_rms_maxima_are_over_windows_of_300_ms():
    power = np.ones((40, 2))
    power[10:15, 0] = 10
    assert features_of(power, "published") == pytest.approx([2, 1])


def test_a_harder_effort_moves_only_the_effort_features():
    power = np.random.default_rng(0).uniform(1, 9, (12, 3))
    change = features_of(4 * power, "pattern") - features_of(power, "pattern")
    assert change == pytest.approx([0, 0, 0, np.log(2)] * 2)


def test_anova_and_bonferroni_by_hand():
    groups = {"a": [1, 2, 3], "b": [2, 3, 4], "c": [6, 7, 8]}
    anova = compare_groups("x", groups)
    assert (anova.f, anova.p) == pytest.approx(tuple(stats.f_oneway(*groups.values())))
    # The pooled variance is 1 on 6 degrees of freedom, so t is the gap over the root of 2/3.
    expected = [min(1, 6 * stats.t.sf(gap / (2 / 3) ** 0.5, 6)) for gap in (1, 5, 4)]
    assert [pair.p for pair in anova.pairs] == pytest.approx(expected)
