"""Every example in the docs is run, in a folder that holds the files that it names."""

import itertools
import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

import myophony
from myophony_cli.app import build_app
from tests.support.stack import SIMULATOR, myophony_up

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# These run until they are stopped. Other tests start them; here only their options are checked.
ENDLESS = {"up", "demo", "emulate-trigno", "--live"}


def examples(page, language):
    return [text for said, text in FENCE.findall(page.read_text("utf-8")) if said == language]


def commands(page):
    lines = (line for text in examples(page, "sh") for line in text.splitlines())
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("myophony ")]


def write_walks(folder):
    healthy = myophony.simulate_walk(12)
    for name in ("walk.csv", "walk.c3d", "before.c3d", "today.csv", "slow.csv", "arm.csv"):
        myophony.export(healthy, folder / name)
    myophony.export(myophony.simulate_walk(12, impairment="drop_foot"), folder / "after.c3d")
    myophony.export(myophony.simulate_walk(12, seed=1), folder / "fast.csv")
    events = [f"{event.time_s},{event.side},{event.name}" for event in healthy.events]
    (folder / "events.csv").write_text("\n".join(["time,side,event", *events]))
    (folder / "sessions/SESSION_ID").mkdir(parents=True)
    stored = next((ROOT / "tests/compatibility/v1/data/sessions").glob("*/raw-0001.mcap"))
    shutil.copy(stored, folder / "sessions/SESSION_ID")


def write_study_tables(folder):
    walks = itertools.product(enumerate(["P01", "P02", "P03"]), enumerate(["no sound", "sound"]))
    trials = ["participant,condition,file"]
    for (person, name), (take, condition) in walks:
        myophony.export(
            myophony.simulate_walk(30 + take, seed=person), folder / f"{name}{take}.c3d"
        )
        trials.append(f"{name},{condition},{name}{take}.c3d")
    (folder / "trials.csv").write_text("\n".join(trials))
    (folder / "walks.csv").write_text("walker,file\nA,P010.c3d\nB,P020.c3d\nC,P030.c3d\n")
    (folder / "answers.csv").write_text("listener,walker,answer\nL1,A,A\nL1,B,C\nL1,C,C\n")


def write_motion(folder, data):
    def first_seconds(name, *copies):
        lines = (data / "motion/treadmill_walk45" / name).read_text().splitlines()[:1200]
        for copy in copies:
            (folder / copy).write_text("\n".join(lines) + "\n")

    first_seconds("ik.sto", "ik.sto", "later.sto", "other.sto", "wanted.csv")
    first_seconds("emgFilt.sto", "emg.sto", "other_emg.sto")
    (table,) = examples(ROOT / "docs/commands.md", "csv")
    for name in ("person.csv", "robot.csv"):
        (folder / name).write_text(table)
    arm = (folder / "arm.csv").read_text().replace("R_gluteus_maximus", "biceps_brachii")
    (folder / "arm.csv").write_text(arm.replace("R_rectus_femoris", "triceps_brachii"))


@pytest.fixture(scope="module")
def files(tmp_path_factory, data):
    folder = tmp_path_factory.mktemp("files")
    write_walks(folder)
    write_study_tables(folder)
    write_motion(folder, data)
    (folder / "shin.toml").write_text(examples(ROOT / "docs/sound.md", "toml")[0])
    return folder


@pytest.fixture
def in_a_copy(files, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(files, tmp_path / "files"))
    monkeypatch.setenv("MYOPHONY_DATA_DIR", str(tmp_path / "files"))


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda p: p.stem)
def test_its_commands_run(page, in_a_copy):
    for arguments in commands(page):
        only_parse = ["--help"] * bool(ENDLESS.intersection(arguments))
        result = CliRunner().invoke(build_app(), arguments + only_parse, catch_exceptions=False)
        assert result.exit_code == 0, (arguments, result.output)


@pytest.mark.parametrize("page", [p for p in PAGES if examples(p, "python")], ids=lambda p: p.stem)
def test_its_python_runs(page, in_a_copy, tmp_path):
    program = "\n".join(examples(page, "python"))
    if "127.0.0.1" not in program:
        exec(program, {})
        return
    with myophony_up(tmp_path / "data") as stack:
        if ":5553" in program:
            stack.api.start(SIMULATOR)
        program = program.replace(":8000", f":{stack.port}")
        exec(program.replace(":5553", f":{stack.bus_port + 3}"), {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_its_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
