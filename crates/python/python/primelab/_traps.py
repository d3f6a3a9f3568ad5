"""Warnings for calls that mean something else in other libraries."""

import functools
import warnings
from collections.abc import Callable
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")
Trap = Callable[[tuple[object, ...], dict[str, object]], bool]


def warns(is_trap: Trap, advice: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Only a wrapper can see which arguments came by position."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @functools.wraps(function)
        def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
            if is_trap(args, kwargs):
                warnings.warn(f"{function.__name__}(): {advice}", stacklevel=2)
            return function(*args, **kwargs)

        return wrapper

    return decorate


def seed_at(place: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """SymPy's randprime(a, b) takes a range, where we take a size and a seed."""
    return warns(
        lambda args, _: len(args) > place and args[place] is not None,
        "the argument after the size is a seed, so every call gives the same result. Write "
        "seed=... if you mean that. For a prime from a to b, write random_prime(min=a, max=b).",
    )
