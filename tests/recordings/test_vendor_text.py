"""Layouts for which there is no public sample, written here from their descriptions."""

import numpy as np
import pytest

from myophony.errors import MyophonyError
from myophony.recordings.read import read_recording
from myophony.signals import Event


def joined(delimiter, *cells):
    return delimiter.join(map(str, cells))


def kinds(recording):
    return {channel.label: channel.kind for channel in recording.channels}


@pytest.mark.parametrize("marks", [",.", ";,"])
def test_nexus_with_several_blocks_of_a_cropped_trial(read_text, noise, marks):
    lines = [
        *("Events", "100", "Subject,Context,Name,Time (s),Description"),
        "P1,Left,Foot Strike,1.05,The instant the heel strikes the ground",
        "P1,General,Turn,1.2,",
        *("", "Devices", "1000", ",,Plate 1 - Force,Plate 2 - Force,Trigno - R Soleus,Pins"),
        *("Frame,Sub Frame,Fz,Fz,EMG1,3", ",,N,N,V,V"),
        *(joined(",", 101 + i // 10, i % 10, -i, i, a, b) for i, (a, b) in enumerate(noise)),
        *("", "Trajectories", "100", ",,P1:LHEE,,", "Frame,Sub Frame,X,Y,Z", ",,mm,mm,mm"),
        *(joined(",", 101 + i, 0, i, 2 * i, 3.5) for i in range(40)),
    ]
    recording = read_text("\n".join(lines).translate(str.maketrans(",.", marks)))
    assert kinds(recording) == {
        **dict.fromkeys(["Plate 1 - Force Fz", "Plate 2 - Force Fz"], "force"),
        "EMG1": "emg",
        "3": "other",
        **dict.fromkeys(["P1:LHEE X", "P1:LHEE Y", "P1:LHEE Z"], "position"),
    }
    assert recording.events == (Event(1.05, "left", "heel_strike"), Event(1.2, None, "Turn"))
    block, marker = recording.block(), recording.signals[-2]
    assert (block.origin_s, block.rate_hz, block.channels[0].muscle) == (1, 1000, "soleus")
    np.testing.assert_array_equal(block.samples[:, 0], noise[:, 0])
    assert (marker.start_s, marker.rate_hz, marker.samples[-1]) == (1, 100, 78)


def test_discover_with_a_header_row_that_we_have_not_seen(read_text, noise):
    lines = [
        *("Application:, Trigno Discover (2.0.1)", "Collection Length (seconds):, 0.186"),
        *("L Soleus (1), , L TA (2), ", "sensor mode: 40, , sensor mode: 40, "),
        "EMG 1 Time Series (s), EMG 1 (mV), EMG 1 Time Series (s), EMG 1 (mV)",
        *(", 2148.1481 Hz, , 2148.1481 Hz", ", 0.0004655 s, , 0.0004655 s"),
        *(joined(", ", t := round(i * 0.0135 / 29, 7), a, t, b) for i, (a, b) in enumerate(noise)),
    ]
    block = read_text(lines).block()
    assert [(one.label, one.unit) for one in block.channels] == [
        ("L Soleus: EMG 1", "mV"),
        ("L TA: EMG 1", "mV"),
    ]
    assert block.rate_hz == pytest.approx(29 / 0.0135, rel=1e-10)
    np.testing.assert_array_equal(block.samples, noise)


def test_emgworks_that_pads_with_zeros(read_text, noise):
    slow = [(round(i * 0.00675, 5), 0.9) if i < 30 else (0, 0) for i in range(400)]
    lines = ["X[s],Sensor 1: EMG 1,X[s],Sensor 1: Acc 1.X"]
    lines += [joined(",", i / 2000, noise[i, 0], *slow[i]) for i in range(400)]
    emg, accelerometer = read_text(lines).signals
    assert (len(emg.samples), emg.rate_hz, emg.channel.unit) == (400, 2000, "V")
    assert accelerometer.samples.tolist() == [0.9] * 30


def test_an_empty_emgworks_channel_does_not_lend_its_clock_to_the_next(read_text, noise):
    lines = ["X[s],Sensor 1: ACC.X 1,X[s],Sensor 1: EMG 1"]
    lines += [joined(",", i / 100, "", i / 2000, noise[i, 0]) for i in range(400)]
    assert [signal.rate_hz for signal in read_text(lines).signals] == [2000]


def noraxon_lines(columns, values, name=""):
    return [
        '"type","name","time_units","begin_time","frequency","count","units"',
        f'"signal","{name}","s",0.0000,1500.0000,{len(values)},"uV"',
        "",
        f'"time",{columns}',
        *(joined(",", f"{i / 1500:.5f}", *row) for i, row in enumerate(values)),
    ]


def test_noraxon_table(read_text, noise):
    columns = '"Activity","Marker","RT TIB.ANT.,uV","LT MED. GASTRO (uV)"'
    block = read_text(noraxon_lines(columns, [['"Walk"', '""', *row] for row in noise])).block()
    assert [(one.muscle, one.side, one.unit) for one in block.channels] == [
        ("tibialis_anterior", "right", "uV"),
        ("gastrocnemius_medialis", "left", "uV"),
    ]
    assert block.rate_hz == 1500
    np.testing.assert_array_equal(block.samples, noise)


def test_noraxon_folder(tmp_path, noise):
    with pytest.raises(MyophonyError, match="is a folder"):
        read_recording(tmp_path)
    for column, name in enumerate(["GLUT._MED._RT", "SOLEUS_LT"]):
        lines = noraxon_lines('"value"', noise[:, [column]])
        (tmp_path / f"Channel_Curves-Walk-{name}.csv").write_text("\n".join(lines))
    (tmp_path / "Record_info.csv").write_text("name,date\nWalk,today\n")
    block = read_recording(tmp_path).block()
    assert [one.muscle for one in block.channels] == ["gluteus_medius", "soleus"]
    np.testing.assert_array_equal(block.samples, noise)


def test_anc_counts_become_volts(read_text, noise):
    counts = np.rint(noise * 20_000).astype(int)
    lines = [
        "File_Type:\tAnalog R/C ASCII\tGeneration#:\t2",
        "Board_Type:\tUSB-6225\tPolarity:\tBipolar",
        "Trial_Name:\twalk\tTrial#:\t1\tDuration(Sec.):\t0.332500\t#Channels:\t2",
        *("BitDepth:\t16\tPreciseRate:\t1200.000000", "", "", "", ""),
        *("Name\tF1Z\tR_Soleus\t", "Rate\t1200\t1200\t", "Range\t10000\t2500\t"),
        *(joined("\t", f"{i / 1200:.6f}", *row, "") for i, row in enumerate(counts)),
    ]
    recording = read_text(lines)
    assert kinds(recording) == {"F1Z": "force", "R_Soleus": "emg"}
    assert recording.block().rate_hz == 1200
    np.testing.assert_allclose(recording.block().samples[:, 0], counts[:, 1] * 5 / 65536)


def opensim_lines(header, labels, values):
    rows = (joined("\t", f"{i / 100:12.8f}", *row) for i, row in enumerate(values))
    return [*header, "endheader", joined("\t", "time", *labels), *rows]


@pytest.mark.parametrize(
    ("labels", "sides"),
    [
        (["ground_force_vy", "1_ground_force_vy"], ["right", "left"]),
        (["ground_force_vy", "ground_force_vy"], ["right", "left"]),
        (["ground_force_l_vy", "R_ground_force_vy"], ["left", "right"]),
        (["1_ground_force_vy", "2_ground_force_vy"], [None, None]),
    ],
)
def test_opensim_feet_under_the_old_header(read_text, noise, labels, sides):
    header = ["name walk_grf.mot", "datacolumns 3", "datarows 400", "range 0 3.99"]
    channels = read_text(opensim_lines(header, labels, noise)).channels
    assert [(one.kind, one.side, one.flags) for one in channels] == [
        ("force", side, ("vertical",)) for side in sides
    ]


def test_opensim_coordinates_and_muscle_forces_are_not_emg(read_text, noise):
    header = ["Coordinates", "version=1", "inDegrees=no"]
    angles = read_text(opensim_lines(header, ["hip_flexion_r", "arm_add_r"], abs(noise))).channels
    assert [(one.kind, one.unit) for one in angles] == [("angle", "rad")] * 2
    forces = opensim_lines(["Static Optimization"], ["soleus_r"], abs(noise[:, :1]) * 4000)
    assert kinds(read_text(forces)) == {"soleus_r": "force"}


def test_biometrics_says_when_it_assumes_the_rate(read_text, noise):
    lines = [
        "File Name: walk.log",
        "Channel 1: 'Vasto Medial', 400 values, engineering units: mV, no filters.",
        "Channel 2: 'Knee', 20 values, engineering units: deg, no filters.",
        *(joined("\t", row[0], i if i < 20 else "") for i, row in enumerate(noise)),
    ]
    assumed, given = read_text(lines), read_text(lines, rate_hz=2000)
    assert [notice.code for notice in assumed.notices] == ["assumed_rate"]
    assert [signal.rate_hz for signal in assumed.signals + given.signals] == [1000, 50, 2000, 100]
