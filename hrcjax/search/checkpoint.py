"""A search's state as plain arrays, and back."""

import logging
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import jax
import numpy as np

from hrcjax import archive
from hrcjax.errors import InputError
from hrcjax.model.problem import Problem
from hrcjax.model.result import Result
from hrcjax.search.driver import Search

VERSION = 1
LIMITS = ("time_limit", "iterations")  # the only settings that may change between the parts of a run

log = logging.getLogger("hrcjax")


class Checkpoint(NamedTuple):
    path: Path
    result: Result
    arrays: dict[str, np.ndarray]


def capture(search: Search) -> dict[str, np.ndarray]:
    return {"version": np.array([VERSION]), **jax.device_get(_by_name(search))}


def read_checkpoint(path: Path, problem: Problem) -> Checkpoint:
    result, arrays = archive.load(path), archive.load_checkpoint(path)
    if "version" not in arrays:
        raise _refusal(path, "it holds no checkpoint")
    if (version := arrays.pop("version")[0]) > VERSION:
        raise _refusal(path, f"its checkpoint has version {version}, from a newer hrcjax")
    if result.problem != problem:
        raise _refusal(path, "it is a run of another problem")
    return Checkpoint(path, result, arrays)


def restore(search: Search, checkpoint: Checkpoint) -> None:
    """Continue a saved run, or refuse it with the first setting that differs.

    `search` must have started from the saved lines: they carry the run on if the algorithm's state has changed shape.
    """
    (path, saved, arrays), options, own = checkpoint, search.options, _by_name(search)
    theirs = {"algorithm": saved.algorithm, "objectives": saved.objectives, "seed": saved.seed, **saved.settings}
    ours = {"algorithm": options.algorithm.name, "objectives": options.objectives, "seed": options.seed}
    for name, value in {**ours, **search.settings}.items():
        if name not in LIMITS and theirs.get(name, value) != value:
            raise _refusal(path, f"it was run with {name} {theirs[name]}, not {value}")
    if _layout(arrays) != _layout(own):
        log.warning("%s: the algorithm has changed since. It goes on from the saved lines, with a fresh state.", path)
        steps = np.full(search.program.islands, saved.iterations * search.layout.steps_per_iteration, np.int32)
        arrays = {**own, "steps": steps}
    islands = jax.tree.unflatten(jax.tree.structure(search.islands), [arrays[name] for name in own])
    search.islands = jax.device_put(islands, search.code.split)
    if saved.history:
        *search.history, search.progress = saved.history


def _by_name(search: Search) -> dict[str, Any]:
    leaves = jax.tree.leaves_with_path(search.islands)
    return {jax.tree_util.keystr(path).removeprefix("."): leaf for path, leaf in leaves}


def _layout(arrays: Mapping[str, Any]) -> dict[str, tuple]:
    return {name: (array.shape, array.dtype) for name, array in arrays.items()}


def _refusal(path: Path, reason: str) -> InputError:
    return InputError(f"{path}: cannot resume: {reason}. Leave out --resume, or choose another --out.")
