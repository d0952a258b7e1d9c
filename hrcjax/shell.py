"""Words of a command line, quoted for the shell into which the user will paste them."""

import re
import shlex
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from typing import Literal

Shell = Literal["posix", "cmd", "powershell"]

_ON_WINDOWS: dict[str, Shell] = {
    "cmd.exe": "cmd",
    "powershell.exe": "powershell",
    "pwsh.exe": "powershell",
    "bash.exe": "posix",
}


@cache
def users_shell() -> Shell:
    """On Windows, the nearest one among the parent processes. Without one cmd, whose quotes mostly suit PowerShell."""
    if sys.platform != "win32":
        return "posix"
    import psutil

    with suppress(psutil.Error):
        for parent in psutil.Process().parents():
            if shell := _ON_WINDOWS.get(parent.name().lower()):
                return shell
    return "cmd"


def quoted(word: str) -> str:
    """Always in quotes, so that it stands out in a message."""
    if (shell := users_shell()) == "cmd":
        # Backslashes count double before a quote, and %NAME% is replaced even inside quotes, but %"NAME"% is not.
        word = re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""')
        return '"' + re.sub(r"%(\w+)%", r'%"\1"%', word) + '"'
    if "'" in word and not re.search(r'[$`"\\!“”„]', word):
        return f'"{word}"'
    if shell == "powershell":  # it takes curly quotes for straight ones
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
    return "'" + word.replace("'", r"'\''") + "'"


def command_line(words: Iterable[str]) -> str:
    """With quotes only where a shell needs them."""
    plain = r"[\w./:=+,-]+" if users_shell() == "posix" else r"[\w./:=+-]+"
    return " ".join(word if re.fullmatch(plain, word) else quoted(word) for word in words)


def split_words(text: str) -> list[str]:
    """Raises ValueError for a quote that is not closed. On Windows, a backslash is part of a path."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":
        lexer.escape = ""
    return list(lexer)
