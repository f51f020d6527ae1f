"""A job's process: reads one call from standard input, answers, and ends."""

import importlib
import json
import os
import sys

from pydantic import validate_call

from myophony.errors import MyophonyError
from myophony.lifeline import when_parent_dies
from myophony_api.jobs.answers import answer, answer_pipe


def main() -> None:
    if sys.platform != "win32":
        os.nice(10)  # a report must not take the processor from a running session
    answer_pipe()
    call = json.loads(sys.stdin.buffer.readline())
    when_parent_dies(lambda: os._exit(1))
    job = validate_call(getattr(importlib.import_module(call["module"]), call["name"]))
    try:
        answer(result=job(*call["args"], **call["kwargs"]))
    except MyophonyError as error:
        answer(error=str(error), code=error.code)


main()
