"""Compile the SynthDef that the SuperCollider output loads.

Run it after changing the rules in `myophony.sound.tones`: pip install supriya, then
python tools/build_synthdef.py
"""

import math

from supriya import SynthDefBuilder
from supriya.ugens import Clip, Lag, Out, Parameter, SinOsc, Sweep

from myophony.sound.tones import FADE_S, MOST_TONES, RAMP_S, STALE_S
from myophony_sonify.outputs.supercollider import SYNTHDEF

# SuperCollider gives a lag as the time to come within 60 dB of the target.
TIME_CONSTANTS = math.log(1000)


def build() -> bytes:
    with SynthDefBuilder(
        hz=[440.0] * MOST_TONES,
        amplitudes=[0.0] * (2 * MOST_TONES),
        on=0.0,
        fresh=Parameter(value=0.0, rate="TRIGGER"),
    ) as controls:
        live = controls["on"] * (Sweep.kr(trigger=controls["fresh"], rate=1) < STALE_S)
        lag_s = (FADE_S + live * (RAMP_S - FADE_S)) * TIME_CONSTANTS
        ears = ([], [])
        for tone, hz in enumerate(controls["hz"]):
            sine = SinOsc.ar(frequency=hz)
            for ear, parts in enumerate(ears):
                target = controls["amplitudes"][2 * tone + ear] * live
                parts.append(sine * Lag.kr(source=target, lag_time=lag_s))
        sums = [sum(parts[1:], parts[0]) for parts in ears]
        Out.ar(bus=0, source=Clip.ar(source=sums, minimum=-1, maximum=1))
    return controls.build(name="myophony").compile()


if __name__ == "__main__":
    SYNTHDEF.write_bytes(build())
