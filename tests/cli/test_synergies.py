import json

import pytest

from tests.support.processes import assert_refused, myophony


def test_nmf_has_the_keys_that_scripts_rely_on(data):
    table = data / "synergies/ID0001_TW_01_envelopes.csv"
    found = json.loads(
        myophony("synergies", table, "--method", "nmf", "--rank", 5, "--json").stdout
    )
    assert found["variables"][:3] == ["ME", "MA", "FL"]
    assert [len(weights) for weights in found["weights"]] == [13] * 5
    assert found["r2"] == pytest.approx(0.8991, abs=0.002)


def test_pca_of_a_messy_table(tmp_path):
    # The complete rows have a correlation of 0.6, and so eigenvalues of 1 ± 0.6.
    path = tmp_path / "table.csv"
    path.write_text("t;a;b\n0,1;1;200\n0,2;2;100\n0,3;;7\n0,4;3;400\n0,5;4;300\n")
    result = myophony("synergies", path, "--method", "pca", "--rank", 1, "--json")
    found = json.loads(result.stdout)
    assert found["eigenvalues"] == pytest.approx([1.6, 0.4])
    assert found["weights"] == [pytest.approx([0.5**0.5] * 2)]
    assert "missing value: 1" in result.stderr
    assert "Eigenvalues: 1.600 0.400" in myophony("synergies", path, "--method", "pca").stdout


@pytest.mark.parametrize(
    ("text", "words"),
    [("t,a\n1,1\n2,2\n3,1\n", "two variables"), ("t,a,b\n1,1,-1\n2,2,0\n3,1,4\n", "negative")],
)
def test_a_table_that_cannot_be_factorised(tmp_path, text, words):
    (tmp_path / "table.csv").write_text(text)
    result = myophony("synergies", tmp_path / "table.csv", "--json")
    assert_refused(result, words)
    assert result.stdout == ""
