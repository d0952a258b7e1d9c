"""The version of hrcjax."""

__version__ = "0.3.0"
