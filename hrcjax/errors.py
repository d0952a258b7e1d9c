"""The errors that hrcjax raises to its users."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hrcjax.model.result import Result


class InputError(ValueError):
    """A file, flag or argument is wrong. The message names the place and the cause, with one fault on each line."""


class NotSavedError(InputError):
    """A finished run could not be saved. Its `result` is attached to the error, so that the work is not lost."""

    result: "Result"


class BrokenRuleError(ValueError):
    """A solution breaks a rule of its problem. The message says which rule, and where."""
