"""Spreading lives over threads without changing the result."""

import copy
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np

from diffusion import allow_threads
from rclife.errors import Cancelled

Item = TypeVar("Item")
Result = TypeVar("Result")
Progress = Callable[[float, str], None]
Provisional = Callable[[float | None], None]  # takes a crossing year

# Beyond this the Python between the kernels is the bottleneck.
_MOST_THREADS = 8


def default_threads() -> int:
    return min(os.cpu_count() or 1, _MOST_THREADS)


@dataclass(frozen=True)
class Control:
    """What the caller of an analysis decides, apart from the project."""

    samples: int | None = None
    threads: int | None = None
    progress: Progress | None = None
    cancel: threading.Event | None = None

    def report(self, done: float, stage: str) -> None:
        if self.cancel is not None and self.cancel.is_set():
            raise Cancelled
        if self.progress is not None:
            self.progress(done, stage)

    def part(self, start: float, end: float, title: str = "") -> "Control":
        """For one step among several."""

        def progress(done: float, stage: str) -> None:
            self.report(min(start + (end - start) * done, end), f"{title}: {stage}" if title else stage)

        return replace(self, progress=progress)


class Workers:
    """Chunks and their random streams depend on the seed and the project alone, never on the threads."""

    def __init__(
        self,
        seed: int,
        chunk: int,
        threads: int,
        progress: Progress | None,
        cancel: threading.Event | None,
        purpose: tuple[int, ...] = (),
    ) -> None:
        """Workers of another `purpose` draw other random numbers from the same seed."""
        self.chunk, self._purpose = chunk, purpose
        self._seed, self._threads, self._progress, self._cancel = seed, threads, progress, cancel
        self._all_threads, self._done, self._dropped = threads, 0.0, threading.Event()

    def generator(self, *stream: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self._seed, spawn_key=self._purpose + stream))

    def report(self, done: float, stage: str) -> None:
        if self._dropped.is_set() or (self._cancel is not None and self._cancel.is_set()):
            raise Cancelled
        self._done = max(self._done, done)
        if self._progress is not None:
            self._progress(self._done, stage)

    def over(
        self, task: Callable[[slice], Result], lives: range, stage: str, until: float = 0.0, chunk: int = 0
    ) -> Iterator[Result]:
        """The task's results for successive chunks of lives, while progress moves on to `until`."""
        size = chunk or self.chunk
        chunks = [slice(start, min(start + size, lives.stop)) for start in lives[::size]]
        return self._mapped(task, chunks, self._threads, 2 * self._threads, stage, until)

    def each(
        self, task: Callable[["Workers", Item], Result], items: Sequence[Item], stage: str, until: float = 0.0
    ) -> list[Result]:
        """Jobs side by side. Each gets workers that draw the same numbers, and leave the progress alone."""
        helpers = copy.copy(self)
        helpers._progress, helpers._threads = None, -(-self._threads // max(len(items), 1))
        # Spare threads stand in for those that wait for a solver which another is preparing.
        threads = 2 * self._threads - 1
        return list(self._mapped(partial(task, helpers), items, threads, len(items), stage, until))

    @contextmanager
    def meanwhile(self, task: Callable[["Workers"], Result]) -> Iterator[Callable[[], Result]]:
        """Yields a function that waits for the task's result. The task fills the gaps in other work."""
        helpers = copy.copy(self)
        helpers._progress, helpers._dropped = None, threading.Event()
        helpers._threads = max(self._threads // 2, 1)
        if self._threads == 1:
            yield partial(task, helpers)
            return
        with ThreadPoolExecutor(1, "rclife", allow_threads, (self._all_threads,)) as pool:
            try:
                yield pool.submit(task, helpers).result
            finally:
                helpers._dropped.set()

    def _mapped(
        self,
        task: Callable[[Item], Result],
        items: Sequence[Item],
        threads: int,
        ahead: int,
        stage: str,
        until: float,
    ) -> Iterator[Result]:
        began = self._done
        waiting: deque[Future[Result]] = deque()
        pool = ThreadPoolExecutor(threads, "rclife", allow_threads, (self._all_threads,))
        try:
            for finished in range(len(items)):
                for item in items[finished + len(waiting) : finished + ahead]:
                    waiting.append(pool.submit(task, item))
                result = waiting.popleft().result()
                self.report(began + (until - began) * (finished + 1) / len(items), stage)
                yield result
        finally:
            pool.shutdown(cancel_futures=True)
