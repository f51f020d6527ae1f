"""Publishes the levels, features and strides of each frame of envelopes."""

from typing import Any

from myophony.bus import messages
from myophony.bus.messages import Frame
from myophony.bus.stage_service import StageService
from myophony.errors import MyophonyError, Notice
from myophony.plan import Plan
from myophony.synergy.interpreter import Interpreter

CALIBRATING = Notice(
    "calibrating",
    "No calibration was given, so the session is calibrating itself. "
    "The sound fades in after a few seconds of walking.",
)


class SynergyService(StageService):
    name = "synergy"
    hears = ("dsp",)
    topics = (messages.ENVELOPE,)

    _interpreter: Interpreter | None = None
    _follows_plan = False
    _notices: tuple[Notice, ...] = ()

    def replan(self, plan: Plan | None, is_new_session: bool) -> None:
        self._follows_plan = False
        if is_new_session:
            self._interpreter, self._notices = None, ()

    def process(self, frame: Frame, plan: Plan) -> None:
        envelope = frame.block
        if self._interpreter is None:
            self._interpreter = Interpreter(plan.preset, envelope.rate_hz, envelope.channels)
        if not self._follows_plan:
            self._notices = _use(self._interpreter, plan)
            self._follows_plan = True
        levels, strides = self._interpreter.process(envelope)
        ended = tuple({"start": s.start_s, "end": s.end_s, "side": s.side} for s in strides)
        self.publisher.send(messages.LEVELS, frame.carrying(levels, ended).fields())

    def details(self) -> dict[str, Any]:
        if self.plan and self.plan.calibration:
            return {"notices": self.plan.calibration.notices + self._notices}
        return {
            "notices": (CALIBRATING,),
            "calibration": self._interpreter and self._interpreter.own_calibration,
        }


def _use(interpreter: Interpreter, plan: Plan) -> tuple[Notice, ...]:
    """A reference that does not fit is no reason to end a walk."""
    try:
        interpreter.use(plan.calibration, plan.reference)
    except MyophonyError as error:
        interpreter.use(plan.calibration, None)
        return (Notice(error.code, str(error)),)
    return interpreter.notices
