import pytest


@pytest.fixture
def tamper(monkeypatch):
    """Make an emulator give other replies, as servers of other versions do."""

    def install(emulator, replies):
        answer = emulator.base.answer
        monkeypatch.setattr(
            emulator.base,
            "answer",
            lambda command, may_change: replies.get(command) or answer(command, may_change),
        )

    return install
