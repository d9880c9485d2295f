"""Starts the tool that the wheel carries."""

import logging
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from ._errors import InputError, NoAnswerError, SisrError

EXECUTABLE = Path(__file__).with_name("tool") / ("sisr.exe" if os.name == "nt" else "sisr")

WARNING = "warning: "
REFUSAL = "sisr: "

# With the exit code 1, `reproduce` has results, among which is a failed claim.
WITH_RESULTS = (0, 1)
ERRORS = {2: InputError, 3: NoAnswerError}


@dataclass(frozen=True)
class Reply:
    """Standard output, and the text of each warning."""

    output: str
    warnings: list[str]


def call(arguments: list[str]) -> Reply:
    """Runs the tool to its end, with no shell. Its notes and progress go to the logger "sisr"."""
    lines = []
    with tempfile.TemporaryFile() as output:
        command = [str(EXECUTABLE), *arguments]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE) as process:
            try:
                for line in process.stderr or []:
                    lines.append(line.decode(errors="replace").rstrip())
                    logging.getLogger("sisr").info("%s", lines[-1])
                process.wait()
            except BaseException:
                # A notebook interrupts only Python. The tool tidies its files away, and ends within a second.
                process.terminate()
                process.wait()
                raise

        if process.returncode not in WITH_RESULTS:
            raise refusal(process.returncode, lines)
        output.seek(0)
        warnings = [line.removeprefix(WARNING) for line in lines if line.startswith(WARNING)]
        return Reply(output.read().decode(), warnings)


def refusal(exit_code: int, lines: list[str]) -> SisrError:
    _, prefix, message = "\n".join(["", *lines]).partition(f"\n{REFUSAL}")
    if not prefix:
        message = "\n".join([f"The tool ended with the code {exit_code}.", *lines[-3:]])
    return ERRORS.get(exit_code, SisrError)(message)


def main() -> NoReturn:
    """The command `sisr`. The tool takes this process's place, where it can, so that signals reach it."""
    command = [str(EXECUTABLE), *sys.argv[1:]]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(EXECUTABLE, command)
