"""Quote and split command lines for the user's shell: POSIX, cmd or PowerShell."""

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
    """Detect the shell.

    On Windows, it is the nearest shell among the parent processes. The default there is cmd, whose quoting mostly works
    in PowerShell too.
    """
    if sys.platform != "win32":
        return "posix"
    import psutil

    with suppress(psutil.Error):
        for parent in psutil.Process().parents():
            if shell := _ON_WINDOWS.get(parent.name().lower()):
                return shell
    return "cmd"


def quoted(word: str) -> str:
    """Quote one word for the user's shell, even if it needs no quotes, so that it stands out in a message."""
    if (shell := users_shell()) == "cmd":
        # Backslashes count double before a quote, and %NAME% is replaced even inside quotes, but %"NAME"% is not.
        word = re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""')
        return '"' + re.sub(r"%(\w+)%", r'%"\1"%', word) + '"'
    if "'" in word and not re.search(r'[$`"\\!“”„]', word):
        return f'"{word}"'
    if shell == "powershell":  # PowerShell treats curly quotes as straight quotes
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
    return "'" + word.replace("'", r"'\''") + "'"


def command_line(words: Iterable[str]) -> str:
    """Join the words into a command line, with quotes only where the shell needs them."""
    plain = r"[\w./:=+,-]+" if users_shell() == "posix" else r"[\w./:=+-]+"
    return " ".join(word if re.fullmatch(plain, word) else quoted(word) for word in words)


def split_words(text: str) -> list[str]:
    """Split a command line into words.

    Raises ValueError for an unclosed quote. On Windows, a backslash is part of a path and escapes nothing.
    """
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":
        lexer.escape = ""
    return list(lexer)
