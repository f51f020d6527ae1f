"""Checks the rate that a Trigno's settings imply against the rows that really arrive."""

import math

_WINDOW_S = 2.0
_TOLERANCE = 0.02  # the closest two Trigno rates, 1926 and 2000 Hz, differ by 3.7%


class RateCheck:
    """Follows the least delay of rows in each window, which a busy computer leaves unchanged.

    At the right rate that delay is constant. At a wrong one it drifts, window after window.
    """

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._rows = 0
        self._window_start_s: float | None = None
        self._least_delay_s = math.inf
        self._previous_delay_s = self._previous_drift = math.nan

    def wrong_rate_hz(self, rows: int, now_s: float) -> float | None:
        """Count rows that have just arrived. Give the rate seen if it is not the one expected."""
        self._rows += rows
        self._least_delay_s = min(self._least_delay_s, now_s - self._rows / self._rate_hz)
        if self._window_start_s is None:
            self._window_start_s = now_s
        elapsed_s = now_s - self._window_start_s
        if elapsed_s < _WINDOW_S:
            return None
        drift = (self._least_delay_s - self._previous_delay_s) / elapsed_s
        steady = abs(drift - self._previous_drift) < abs(drift) / 4
        self._previous_delay_s, self._previous_drift = self._least_delay_s, drift
        self._window_start_s, self._least_delay_s = now_s, math.inf
        return self._rate_hz * (1 - drift) if steady and abs(drift) > _TOLERANCE else None
