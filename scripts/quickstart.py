"""Run hrcjax or its tests from a clone, with nothing installed but Python.

    python3 scripts/quickstart.py solve pump     any hrcjax command
    python3 scripts/quickstart.py test           the tests; further arguments go to pytest
    python3 scripts/quickstart.py test --quick   a part that takes under a minute

The first use makes `.venv` in the clone and installs into it.
"""

import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
QUICK = [
    "tests/model",
    "tests/bounds",
    "tests/kernels/ranking",
    "tests/kernels/operators",
    "tests/solving/test_solve.py",
]


def install(extras: str) -> None:
    """Install the project, unless that was done since pyproject.toml last changed."""
    stamp, wanted = HOME / f"installed{extras}", (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing hrcjax{extras} into {HOME}. This takes a minute or two, once.", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}{extras}"]
    if subprocess.run(command, stdout=sys.stderr).returncode:
        sys.exit("The installation failed; pip's message is above.")
    stamp.write_bytes(wanted)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("hrcjax needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    install("[test]" if testing else "")
    command = ["-m", "hrcjax", *arguments]
    if testing:
        os.chdir(ROOT)
        command = ["-m", "pytest", "-q", "-rfEs", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
        command += [word for argument in arguments[1:] for word in (QUICK if argument == "--quick" else [argument])]
    if os.name == "nt":
        signal.signal(signal.SIGINT, lambda *_: None)  # hrcjax gets Ctrl-C too, and ends by itself
        sys.exit(subprocess.run([str(PYTHON), *command]).returncode)
    os.execv(PYTHON, [str(PYTHON), *command])  # in this process's place, so that Ctrl-C reaches hrcjax alone


if __name__ == "__main__":
    main(sys.argv[1:])
