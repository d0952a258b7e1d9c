"""Format text and numbers for display."""

import re

# Control characters, line separators, overrides of the reading direction, and what UTF-8 or XML cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    r"""Make text safe for a terminal: line breaks become spaces, and control characters are spelt out, as in \x1b."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], re.sub("[\t\r\n]+", " ", text))


def number(value: float) -> str:
    """Format a number without floating-point noise, trailing zeros or an exponent: 8, 4.5, 86400.001."""
    return f"{float(f'{value:.12g}') + 0:.9f}".rstrip("0").rstrip(".")


def counted(count: float, noun: str) -> str:
    """Format a count with its noun: '1 station', '2 stations'."""
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"
