"""The caches that threads share."""

import threading
from concurrent.futures import ThreadPoolExecutor

from rclife.kept import kept, remembering


class Slow:
    def __init__(self, work):
        self.work = work

    @kept
    def value(self):
        return self.work()


def test_two_objects_are_worked_on_at_once():
    """Neither can finish until the other has begun."""
    both = threading.Barrier(2, timeout=30)
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(lambda one: one.value, [Slow(both.wait), Slow(both.wait)])) == [0, 1]


def test_one_object_is_worked_on_once():
    calls = []

    def work():
        calls.append(threading.Event().wait(0.01))
        return len(calls)

    slow = Slow(work)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: slow.value, range(8))) == [1] * 8


def test_threads_that_ask_at_once_get_the_same_object_and_others_need_not_wait():
    both = threading.Barrier(2, timeout=30)

    @remembering(2)
    def made(key):
        both.wait()
        return [key]

    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(made, "aaabbb"))
    assert found == [["a"]] * 3 + [["b"]] * 3 and len(set(map(id, found))) == 2
