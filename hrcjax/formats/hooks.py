"""What a rule adds to the flags, the benchmark files and the result document: `HOOKS` in its formats.py."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from hrcjax.formats.benchmarks import Sections
from hrcjax.model.problem import Problem
from hrcjax.model.rule import Hooks


class Keyword(NamedTuple):
    """A keyword of `read` that belongs to a rule, such as `mix`.

    `apply` changes the problem with the value from `parse`. If `apply` is None, only task tables use the value. With
    `after_takt`, `apply` runs last, when the problem is valid and --demand has set its cycle time.
    """

    name: str
    parse: Callable[[Any], object] = lambda value: value
    apply: Callable[[Problem, Any], Problem] | None = None
    after_takt: bool = False


@dataclass(frozen=True)
class FormatHooks(Hooks):
    """A rule's keywords, benchmark tags and result keys.

    If a benchmark file has one of the `tags`, `read_tags` adds the data under them to the problem.
    `result_keys` are keys of a line or a station in a result document. They are written only if the rule is on.
    """

    FILE = "formats"

    keywords: Sequence[Keyword] = ()
    tags: Collection[str] = ()
    read_tags: Callable[[Problem, Sections], Problem] = lambda problem, sections: problem
    result_keys: Collection[str] = ()
