"""Runs the command of this checkout as a user would: in a process of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
COMMAND = (sys.executable, "-m", "mincut_cli")
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}


class Process(subprocess.Popen):
    def __exit__(self, failure, *rest):
        if failure:  # else a failed test would wait for a run that may never end
            self.kill()
        super().__exit__(failure, *rest)


def start(*words, env=None, command=COMMAND, **settings):
    """A running process; its streams are pipes of bytes unless `settings` say otherwise."""
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    environment = ENVIRONMENT | (env or {})
    return Process([*command, *map(str, words)], env=environment, **streams | settings)


def run(*words, status=0, input="", **settings):
    """The finished process, with its output as text. Asserts the status, and no traceback."""
    with start(*words, **settings) as process:
        streams = process.communicate(input.encode() if isinstance(input, str) else input, 120)
    out, err = ((data or b"").decode(errors="surrogateescape") for data in streams)
    assert process.returncode in (status if isinstance(status, tuple) else [status]), err
    assert "Traceback" not in err and "Exception ignored" not in err, err
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def summary(*words, **settings):
    return json.loads(run(*words, "--json", **settings).stdout)


def cycle_text(n):
    """An edge list of the cycle on 0..n-1."""
    return "".join(f"{v} {(v + 1) % n}\n" for v in range(n))


def files_in(folder):
    """Every file and folder below, hidden ones too."""
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*"))
