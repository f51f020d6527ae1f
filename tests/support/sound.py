"""Measuring sound, and a steady signal whose chord is known."""

import io
import wave

import numpy as np

RATE_HZ = 48_000
CHORD = {"GM": 523, "TA": 392, "RF": 330, "MA": 262}


def read_wav(source):
    """Frames x ears, from a path or bytes."""
    with wave.open(io.BytesIO(source) if isinstance(source, bytes) else str(source)) as file:
        assert (file.getframerate(), file.getsampwidth()) == (RATE_HZ, 2)
        samples = np.frombuffer(file.readframes(file.getnframes()), "<i2")
        return samples.reshape(-1, file.getnchannels()) / 32768


def amplitude(sound, hz):
    window = np.hanning(len(sound))
    turns = np.exp(-2j * np.pi * hz * np.arange(len(sound)) / RATE_HZ)
    return 2 * abs(np.dot(sound * window, turns)) / window.sum()


def amplitude_over_time(sound, hz, times_s, window_s=0.05):
    half = round(window_s * RATE_HZ / 2)
    centres = np.rint(np.asarray(times_s) * RATE_HZ).astype(int) + half
    padded = np.pad(sound, (half, 2 * half))
    return np.array([amplitude(padded[at - half : at + half], hz) for at in centres])


def typical_amplitude(sound, hz):
    """The median over short windows, which a dropout on a busy machine does not move."""
    return np.median([amplitude(piece, hz) for piece in np.array_split(sound, 7)])


def clicks(sound):
    """For tones up to about 600 Hz, a second difference this large is a jump in the wave."""
    return np.flatnonzero(np.abs(np.diff(sound, 2)) > 0.005)


# Levels that differ, so that swapped notes show.
STEADY_LEVELS = {"GM": 0.25, "TA": 0.5, "RF": 0.75, "MA": 1.0}
STEADY_TONES = {CHORD[label]: 0.22 * 0.8 * level for label, level in STEADY_LEVELS.items()}


def write_steady_emg(path, levels):
    """Four seconds of a 100 Hz sine on each muscle, at these shares of a millivolt."""
    times_s = np.arange(8000) / 2000
    columns = [level * np.sin(2 * np.pi * 100 * times_s) for level in levels.values()]
    header = ",".join(["time", *(f"R_{label}" for label in levels)])
    np.savetxt(path, np.column_stack([times_s, *columns]), "%.6f", ",", header=header, comments="")
    return path


def start_steady_chord(api, folder, **request):
    """Start a session that holds `STEADY_LEVELS` for ever, as shares of a maximal contraction."""
    maximal = api.upload(write_steady_emg(folder / "mvc.csv", dict.fromkeys(CHORD, 1.0)))
    body = {"recordings": [maximal], "method": "mvc", "preset": "classic"}
    calibration = api.ok("POST", "/calibrations", body)["id"]
    steady = api.upload(write_steady_emg(folder / "steady.csv", STEADY_LEVELS))
    source = {"kind": "replay", "recording": steady, "loop": True}
    return api.start(source, calibration=calibration, **request)


def holds_tones(sound, tones, tolerance=0.005):
    return all(abs(typical_amplitude(sound, hz) - size) < tolerance for hz, size in tones.items())


def is_silent(sound):
    return np.abs(sound).max() < 1e-3
