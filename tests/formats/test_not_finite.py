"""NaN and infinity are refused in every number of a document, and in every flag."""

import copy
import math
import re

import pytest
from typer.testing import CliRunner

import hrcjax
from hrcjax.algorithms.registry import NAMES, find_algorithm
from hrcjax.cli.app import app
from hrcjax.formats.examples import example_names
from hrcjax.formats.schema import plain
from hrcjax.search.options import check_options

WORDS = ["nan", "inf", "-inf"]
CALLS = {
    "solve": "solve pump",
    "exact": "exact pump",
    "cobots": "cobots pump",
    "generate": "generate li --tasks 9 --out new.json",
}


def numbers_in(value, path=()):
    """The paths to numbers and to keys without a value."""
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers_in(each, (*path, key))
    elif not isinstance(value, str) and path[-1] != "machine":
        yield path


@pytest.mark.parametrize("example", example_names())
def test_in_a_document(example):
    document = plain(hrcjax.read(example, stations=5), defaults=True)
    one_of_each_kind = {tuple(key for key in path if isinstance(key, str)): path for path in numbers_in(document)}
    assert len(one_of_each_kind) > 20 and hrcjax.read(document)
    for *steps, last in one_of_each_kind.values():
        part = changed = copy.deepcopy(document)
        for step in steps:
            part = part[step]
        for word in WORDS:
            part[last] = float(word)
            with pytest.raises(hrcjax.InputError):
                hrcjax.read(changed)


@pytest.mark.parametrize("command", CALLS)
def test_in_a_flag(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = re.findall(r"^  (--[a-z-]+) \S", CliRunner().invoke(app, [command, "--help"]).stdout, re.MULTILINE)
    flags = [flag for flag in options if flag not in ("--out", "--export")]  # "nan" is a fine name for a file
    assert len(flags) > 3
    for call in (f"{CALLS[command]} {flag}={word}" for flag in flags for word in WORDS):
        assert CliRunner().invoke(app, call, catch_exceptions=False).exit_code == 2, call


@pytest.mark.parametrize("value", [math.nan, math.inf])
def test_in_a_parameter_of_an_algorithm(value):
    problem = hrcjax.read("pump")
    for name in NAMES:
        for parameter in find_algorithm(name).parameters:
            with pytest.raises(hrcjax.InputError, match=parameter.name):
                check_options(problem, algorithm=name, set={parameter.name: value})
