import json
import shutil
import subprocess
import sys

import pytest

import hrcjax
from hrcjax import shell
from hrcjax.study.lists import flags_of

pytestmark = pytest.mark.platform

WORDS = [
    *("plain", "human=Time (s)", "a=7,b=3", "Bob's line.xlsx", "Bob's $HOME", "Cost ($)", "a&b|c<d>^e;f", "Größe"),
    *("C:\\My plant\\", "%PATH%", "70% or 30%", "`id`", "@all", "#1", "*", "Bob’s"),
]
PROGRAMS = {"posix": "sh", "cmd": "cmd", "powershell": "pwsh"}


@pytest.mark.parametrize("kind", PROGRAMS)
def test_the_real_shell_gives_the_words_back(kind, tmp_path, monkeypatch):
    if not shutil.which(PROGRAMS[kind]) or (kind == "posix" and sys.platform == "win32"):
        pytest.skip(f"{PROGRAMS[kind]} is not a shell of this machine")
    monkeypatch.setattr(shell, "users_shell", lambda: kind)
    (tmp_path / "echo.py").write_text("import json, sys; print(json.dumps(sys.argv[1:]))")
    words = [*WORDS, '12" wheel']
    line = shell.command_line([sys.executable, "echo.py", *words])
    command = ["pwsh", "-NoProfile", "-Command", f"& {line}"] if kind == "powershell" else line
    done = subprocess.run(command, shell=kind != "powershell", cwd=tmp_path, capture_output=True, check=True)
    assert json.loads(done.stdout) == words


@pytest.mark.parametrize(
    ("kind", "line"),
    [
        ("posix", """solve 'my line.csv' a=7,b=3 'Bob'\\''s $5'"""),
        ("cmd", '''solve "my line.csv" "a=7,b=3" "Bob's $5"'''),
        ("powershell", """solve 'my line.csv' 'a=7,b=3' 'Bob''s $5'"""),
    ],
)
def test_each_shell_has_its_own_quotes(kind, line, monkeypatch):
    monkeypatch.setattr(shell, "users_shell", lambda: kind)
    assert shell.command_line(["solve", "my line.csv", "a=7,b=3", "Bob's $5"]) == line


def test_a_message_offers_its_flag_in_the_quotes_of_cmd(tmp_path, monkeypatch):
    monkeypatch.setattr(shell, "users_shell", lambda: "cmd")
    (path := tmp_path / "line.csv").write_text("id,Time 2023,Time 2024,after\na,4,5,\nb,6,7,a\n")
    with pytest.raises(hrcjax.InputError, match='--column "human=Time 2024"'):
        hrcjax.read(path, stations=2)


def test_a_list_of_problems_keeps_a_windows_path(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    row = {"flags": r'--links data\links#2.csv --sheet "Line 3"'}
    assert flags_of(row) == {"links": r"data\links#2.csv", "sheet": "Line 3"}
