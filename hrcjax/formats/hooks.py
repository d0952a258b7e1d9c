"""What the readers of flags and benchmark files, and the writer of results, need of a rule."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from hrcjax.formats.benchmarks import Sections
from hrcjax.model.problem import Problem
from hrcjax.model.rule import Hooks


class Keyword(NamedTuple):
    """A keyword of `read`. `apply` changes the problem by the parsed value; without it, only task tables use the value.

    With `after_takt`, it is applied last, to a valid problem whose cycle time is set.
    """

    name: str
    parse: Callable[[Any], object] = lambda value: value
    apply: Callable[[Problem, Any], Problem] | None = None
    after_takt: bool = False


@dataclass(frozen=True)
class FormatHooks(Hooks):
    """`read_tags` adds a benchmark file's sections to a problem, if the file has one of the `tags`.

    `result_keys` are keys of a line or a station that a result document has only if the rule is on.
    """

    FILE = "formats"

    keywords: Sequence[Keyword] = ()
    tags: Collection[str] = ()
    read_tags: Callable[[Problem, Sections], Problem] = lambda problem, sections: problem
    result_keys: Collection[str] = ()
