import csv
import json
import math

import pytest

from myophony.recordings.export import export
from tests.support.processes import assert_refused, myophony
from tests.support.walks import recording, walk


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.fixture
def folder(tmp_path):
    for name, cadence_spm in (("slow", 90), ("fast", 125)):
        export(recording(walk(cadence_spm=cadence_spm)), tmp_path / f"{name}.c3d")
    return tmp_path


def test_compare_has_the_keys_that_scripts_rely_on(tmp_path):
    # The differences are 1, 2 and 3, so t is 2√3; with 2 degrees of freedom p is 1 - t/√(t² + 2).
    table, page = tmp_path / "table.csv", tmp_path / "page.html"
    table.write_text(
        "participant,condition,speed\n"
        "P01,on,1\nP01,on,3\nP01,off,1\nP02,off,5\nP02,on,7\nP03,off,2\nP03,on,5\n"
    )
    result = myophony("study", "compare", table, "--json", "--report", page)
    speed = json.loads(result.stdout)["measures"]["speed"]
    assert (speed["n"], speed["dz"]) == (3, pytest.approx(2))
    assert (speed["t"], speed["p"]) == pytest.approx((math.sqrt(12), 1 - math.sqrt(12 / 14)))
    assert page.read_text("utf-8").count('<g class="person">') == 3
    assert "-2.0" in myophony("study", "compare", table, "--baseline", "on").stdout


def test_measure_writes_a_row_for_each_trial(folder):
    (folder / "trials.csv").write_text(
        "participant;condition;file;distance;time\nP01;off;slow.c3d;;20\nP01;on;fast.c3d;30,5;20\n"
    )
    myophony("study", "measure", "trials.csv", "-o", "out.csv", "--distance", 20, cwd=folder)
    slow, fast = rows_of(folder / "out.csv")
    assert (slow["speed_m_s"], fast["speed_m_s"], fast["simulated"]) == ("1", "1.525", "true")
    assert [float(row["cadence_spm"]) for row in (slow, fast)] == pytest.approx([90, 125], rel=0.04)


def test_clips_have_one_size_and_names_that_tell_nothing(folder):
    (folder / "walks.csv").write_text("walker,file\nP01,slow.c3d\nP02,fast.c3d\n")
    myophony("study", "clips", "walks.csv", "-o", "out", "--clips", 2, "--seconds", 4, cwd=folder)
    key = rows_of(folder / "out/key.csv")
    assert [row["file"] for row in key[:4]] == [f"chord-test-00{n}.wav" for n in (1, 2, 3, 4)]
    assert sorted(row["name"] for row in key[:4]) == ["P01", "P01", "P02", "P02"]
    assert {row["file"] for row in key[4:]} == {"chord-A-reference.wav", "chord-B-reference.wav"}
    assert {(folder / "out" / row["file"]).stat().st_size for row in key} == {44 + 2 * 4 * 48_000}


def test_score_of_sixty_right_in_ninety(tmp_path):
    rows = [f"L{n // 9},{'ABC'[n % 3]},{'ABC'[(n + (n >= 60)) % 3]}\n" for n in range(90)]
    (table := tmp_path / "answers.csv").write_text("listener,walker,answer\n" + "".join(rows))
    assert "60 of 90 right (67%; chance 33%). Chi-square 45.00" in (
        myophony("study", "score", table).stdout
    )


@pytest.mark.parametrize(
    ("command", "table", "words"),
    [
        ("compare", "name,speed\nP01,1\n", "participant and condition"),
        ("measure", "participant,condition,file\nP01,off,slow.c3d\nP01,on,gone.c3d\n", "line 3"),
        ("clips", "walker,file\nP01,slow.c3d\nP02,slow.c3d\n", "listed twice"),
    ],
)
def test_bad_input_leaves_no_output(folder, command, table, words):
    (folder / "table.csv").write_text(table)
    before = set(folder.iterdir())
    assert_refused(myophony("study", command, "table.csv", "-o", "out", cwd=folder), words)
    assert set(folder.iterdir()) == before
