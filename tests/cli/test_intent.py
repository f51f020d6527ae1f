import csv
import json

import pytest

from tests.support.processes import assert_refused, myophony


def intent(folder, line):
    return myophony("intent", *line.split(), cwd=folder)


def succeed(folder, line):
    result = intent(folder, line)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("intent")
    succeed(folder, "simulate --trials 4 -o trials")
    succeed(folder, "train trials/TRIALS.csv --method direction -o model --report training.html")
    return folder


def test_testing_gives_the_keys_that_scripts_rely_on(folder):
    line = "test trials/TRIALS.csv --model model --labels forward,left --json --report test.html"
    tested = json.loads(succeed(folder, line))
    assert tested["labels"] == ["forward", "backward", "left", "right"]
    assert tested["confusion"] == [[4, 0, 0, 0], [0] * 4, [0, 0, 4, 0], [0] * 4]
    assert tested["accuracy"] == 1
    assert "100% of 8 trials" in (folder / "test.html").read_text("utf-8")
    assert "rest on simulated signals" in (folder / "training.html").read_text("utf-8")


def test_a_file_is_decoded_into_a_table(folder):
    succeed(folder, "decode trials/002_backward.c3d --model model -o decisions.csv")
    (row,) = csv.DictReader((folder / "decisions.csv").read_text().splitlines())
    assert (row["label"], row["confidence"]) == ("backward", row["p_backward"])
    assert 3 < float(row["onset"]) < float(row["time"]) < 3.7


def test_the_forearm_from_csv_files(tmp_path):
    succeed(tmp_path, "simulate --method forearm --trials 3 --format csv -o .")
    line = "train TRIALS.csv --method forearm -o model --json --report page.html"
    anova = json.loads(succeed(tmp_path, line))["anova"]
    assert [test["measure"] for test in anova] == ["spectral_bias", "spacing_difference"]
    assert "Bonferroni" in (tmp_path / "page.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("file,label\nnowhere.csv,a", ["line 2", "nowhere.csv"]),
        ("file,label,start\ntrials/001_forward.c3d,a,99", ["line 2", "No samples"]),
    ],
)
def test_a_bad_table_is_refused(folder, table, words):
    (folder / "bad.csv").write_text(table)
    assert_refused(intent(folder, "train bad.csv -o refused"), *words)
    assert not (folder / "refused").exists()


def test_no_page_is_left_when_the_model_cannot_be_saved(folder):
    line = "train trials/TRIALS.csv -o nowhere/model --report orphan.html"
    assert_refused(intent(folder, line), "Cannot write")
    assert not (folder / "orphan.html").exists()
