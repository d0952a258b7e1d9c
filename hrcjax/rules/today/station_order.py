"""Sort the names of today's stations into their order along the line, where the names show it."""

import re
from collections.abc import Collection, Iterable

from hrcjax.formats.tables.common.vocabulary import fold

Key = tuple[int | str, ...]


def station_key(name: str) -> Key:
    """A key that is equal for WS10, ws 10 and WS-010."""
    parts = re.findall(r"\d{1,9}|[^\W\d_]+", re.sub(r"(?<=\d)[.,]0$", "", fold(name)))
    return tuple(int(part) if part.isdecimal() else part for part in parts) or (name,)


def natural_order(names: Iterable[str]) -> list[str] | None:
    """Put WS9 before WS10, Line A-3 before Line B-1, and "1 Prepare" before "2 Fit". None if there is no order."""
    named: dict[Key, str] = {}
    for name in names:
        named.setdefault(station_key(name), name)
    if len(named) > 1 and not (_are_numbered(named) or _form_a_sequence(named)):
        return None
    return [named[key] for key in sorted(named, key=lambda key: [(isinstance(part, str), part) for part in key])]


def _are_numbered(keys: Collection[Key]) -> bool:
    """Whether all names have the same prefix and then a number. A number may repeat only as in 10a and 10b."""
    prefixes, counts = set(), set()
    letters: dict[int | str, list[Key]] = {}
    for key in keys:
        places = [place for place, part in enumerate(key) if isinstance(part, int)]
        if not places:
            return False
        prefixes.add(key[: places[0]])
        counts.add(len(places))
        letters.setdefault(key[places[0]], []).append(key[places[0] + 1 :])
    shared = [[rest for rest in rests if rest] for rests in letters.values() if len(rests) > 1]
    return len(prefixes) == len(counts) == 1 and all(map(_form_a_sequence, shared))


def _form_a_sequence(keys: Collection[Key]) -> bool:
    """Whether the names differ only in numbers and in consecutive letters, such as A, B, C but not L, R."""
    if len(set(map(len, keys))) > 1:
        return False
    for parts in map(set, zip(*keys, strict=True)):
        codes = [ord(part) for part in parts if isinstance(part, str) and len(part) == 1]
        is_run = len(codes) == len(parts) and max(codes) - min(codes) < len(codes)
        if len(parts) > 1 and not is_run and not all(isinstance(part, int) for part in parts):
            return False
    return True
