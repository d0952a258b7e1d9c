"""The key of the result document that shows strain."""

from hrcjax.formats.hooks import FormatHooks

HOOKS = FormatHooks(result_keys=["strain"])
