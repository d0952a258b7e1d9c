"""Apply the JAX settings that hrcjax needs, for one thread and one block. The caller's settings stay unchanged."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

import jax

# The kernels are written for JAX's defaults. Each name is a context manager of JAX, and with "jax_" an option.
# Not all are documented. One that JAX has dropped cannot be set by the caller either, and is skipped.
_DEFAULTS = {
    "enable_x64": False,
    "numpy_rank_promotion": "allow",
    "numpy_dtype_promotion": "standard",
    "default_prng_impl": "threefry2x32",
    "threefry_partitionable": True,
    "legacy_prng_key": "allow",
    "debug_key_reuse": False,
    "debug_nans": False,
    "debug_infs": False,
    "disable_jit": False,
    "transfer_guard_host_to_device": None,
    "transfer_guard_device_to_device": None,
    "transfer_guard_device_to_host": None,
}


def jax_option(name: str, default: Any = None) -> Any:
    """The value of `jax_<name>` in this thread, or `default` if this JAX has no such option."""
    return getattr(jax.config, f"jax_{name}", default)


@contextmanager
def own_settings() -> Iterator[None]:
    """Apply `_DEFAULTS` inside the block. It also works as a decorator."""
    with _applied(_DEFAULTS):
        yield


@contextmanager
def search_settings() -> Iterator[Callable[..., Any]]:
    """`own_settings`, outside the caller's mesh. Yields `as_caller(function, *arguments)`, which undoes both."""
    callers, mesh = {name: jax_option(name, ours) for name, ours in _DEFAULTS.items()}, jax.sharding.get_mesh()

    def as_caller(function: Callable[..., Any], *arguments: object) -> Any:
        with _applied(callers), jax.set_mesh(None if mesh.empty else mesh):
            return function(*arguments)

    with own_settings(), jax.set_mesh(None):
        yield as_caller


@contextmanager
def _applied(settings: Mapping[str, object]) -> Iterator[None]:
    with ExitStack() as stack:
        for name, value in settings.items():
            if hasattr(jax, name):
                stack.enter_context(getattr(jax, name)(value))
        yield
