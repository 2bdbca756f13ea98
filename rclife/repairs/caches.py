"""Solvers and fibres of repairs are large, and an optimiser needs many. They are kept for two members."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

from rclife.kept import Remembering
from rclife.project.project import Project

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_MEMBERS_KEPT = 2
_clearers: list[Callable[[], None]] = []
_members: set[object] = set()


def cached(most: int) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        remembering = Remembering(function, most)
        _clearers.append(remembering.clear)
        return remembering

    return decorate


def make_room_for(project: Project) -> None:
    member = (project.section, project.chloride)
    if member not in _members and len(_members) >= _MEMBERS_KEPT:
        _members.clear()
        for clear in _clearers:
            clear()
    _members.add(member)
