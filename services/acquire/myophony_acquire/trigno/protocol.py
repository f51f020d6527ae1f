"""The facts of protocol 3.6.0 that client and emulator share."""

from enum import Enum
from typing import Literal

GREETING = "Delsys Trigno System Digital Protocol Version"
TERMINATOR = b"\r\n\r\n"
OK = "OK"
INVALID = "INVALID COMMAND"
CANNOT = "CANNOT COMPLETE"
STOPPED = "STOPPED"  # sent unasked when a stop trigger ends the acquisition

# Our emulator's answers to `BASE SERIAL?`, so that its data never pass for a measurement.
SIMULATING_BASE = "BID: MYOPHONY-SIMULATOR"
REPLAYING_BASE = "BID: MYOPHONY-REPLAY"

SLOTS = 16
FRAME_S = 0.0135
FLOAT_BYTES = 4
AVANTI = "O"
AVANTI_RMS_MODES = range(68, 84)

Stream = Literal["emg", "aux"]


def sensor_label(slot: int, number: int, of: int) -> str:
    """Our name for channel `number` of the `of` that a sensor sends on the EMG port."""
    return f"Sensor {slot}.{number}" if of > 1 else f"Sensor {slot}"


class DataPort(Enum):
    """The four data ports. A value is the port's usual distance from the command port."""

    LEGACY_EMG = 1
    LEGACY_AUX = 2
    EMG = 3
    AUX = 4

    @property
    def stream(self) -> Stream:
        return "emg" if self in (DataPort.EMG, DataPort.LEGACY_EMG) else "aux"

    @property
    def is_legacy(self) -> bool:
        return self in (DataPort.LEGACY_EMG, DataPort.LEGACY_AUX)

    @property
    def columns(self) -> int:
        """Floats in a row, however many sensors are on."""
        return SLOTS * {DataPort.LEGACY_AUX: 3, DataPort.AUX: 9}.get(self, 1)

    def first_column(self, slot: int, start_index: int) -> int:
        """Where a sensor's channels begin, from 0. Slots and start indices count from 1."""
        position = slot if self is DataPort.LEGACY_AUX else start_index
        return (position - 1) * self.columns // SLOTS

    def carries(self, channel_count: int) -> bool:
        """Whether a sensor with this many channels, EMG and aux together, appears here."""
        return not self.is_legacy or channel_count <= 4

    def compatible_rows(self, upsample: bool) -> int:
        """Rows in a frame while backwards compatibility is on, whatever the sensors do."""
        if self.stream == "aux":
            return 2
        if upsample:
            return 27
        return 26 if self.is_legacy else 15
