"""How soon `myophony --help` answers. Run: python -m bench.startup"""

import subprocess
import sys
import timeit

from bench.results import Results


def best_s(*arguments):
    command = [sys.executable, *arguments]
    return min(timeit.repeat(lambda: subprocess.check_output(command), number=1, repeat=15))


if __name__ == "__main__":
    help_s, python_s = best_s("-m", "myophony_cli", "--help"), best_s("-c", "")
    print(f"{help_s / python_s:.1f} times the start of Python itself")
    results = Results()
    results.at_most("Seconds for --help", help_s, 0.3)
    results.exit()
