"""Caches for what threads share. Each value is made once, as much else is kept by its identity."""

import threading
from collections.abc import Callable
from functools import cached_property, lru_cache, update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


class _OncePerObject(cached_property[Value]):
    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return self
        held = vars(instance)
        with held.setdefault(f"_lock_of_{self.attrname}", threading.RLock()):
            if self.attrname not in held:
                held[str(self.attrname)] = self.func(instance)
        return held[str(self.attrname)]


def kept(function: Callable[[Any], Value]) -> cached_property[Value]:
    """Python 3.11's own has one lock for all objects, so that threads take turns. Later ones have none."""
    return _OncePerObject(function)


class _Slot(Generic[Value]):
    def __init__(self, make: Callable[[], Value]) -> None:
        self._make = make

    @kept
    def value(self) -> Value:
        return self._make()


class Remembering(Generic[Arguments, Value]):
    """As `lru_cache`, but a thread waits for a value that another is making."""

    def __init__(self, function: Callable[Arguments, Value], most: int) -> None:
        update_wrapper(self, function)
        self._lock = threading.Lock()
        self._slots: Any = lru_cache(most)(lambda *given, **named: _Slot(lambda: function(*given, **named)))

    def __call__(self, *given: Arguments.args, **named: Arguments.kwargs) -> Value:
        with self._lock:
            slot: _Slot[Value] = self._slots(*given, **named)
        return slot.value

    def clear(self) -> None:
        self._slots.cache_clear()


def remembering(most: int) -> Callable[[Callable[Arguments, Value]], Remembering[Arguments, Value]]:
    return lambda function: Remembering(function, most)
