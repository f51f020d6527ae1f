"""Printing what was measured beside its target."""

import sys


class Results:
    def __init__(self):
        self._missed = False

    def at_most(self, name, value, target):
        self._show(name, value, f"at most {target:g}", value <= target)

    def at_least(self, name, value, target):
        self._show(name, value, f"at least {target:g}", value >= target)

    def exit(self):
        """With status 1 if a target was missed."""
        sys.exit(self._missed)

    def _show(self, name, value, target, is_met):
        self._missed |= not is_met
        print(f"{name}: {value:.4g} (target: {target}){'' if is_met else ' MISSED'}", flush=True)
