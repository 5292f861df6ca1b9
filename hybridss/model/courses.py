"""Courses whose students are split into groups.

A student of a course takes one of its configurations, and one group of each part of that. A group
with a parent is open only to those who also take the parent.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from graphlib import CycleError, TopologicalSorter

from hybridss.errors import InputError
from hybridss.model import checks, limits


@dataclass(frozen=True)
class Group:
    """Its students attend all its events."""

    name: str
    events: tuple[str, ...]
    limit: int
    _: KW_ONLY
    parent: str | None = None  # a group in another part of the same configuration
    students: tuple[str, ...] = ()  # those who have this group of its part whatever happens

    def __post_init__(self) -> None:
        what = f"group {checks.settle_name(self)}"
        checks.settle(
            self,
            events=checks.names(self.events, f"{what}: events"),
            limit=checks.whole(self.limit, f"{what}: limit", 0, limits.MAX_SEATS),
            students=checks.names(self.students, f"{what}: students"),
        )
        checks.count(len(self.events), f"{what}: events", 1, limits.MAX_EVENTS)
        if self.parent is not None:
            checks.settle(self, parent=checks.name(self.parent, f"{what}: parent"))


@dataclass(frozen=True)
class Part:
    name: str
    groups: tuple[Group, ...]

    def __post_init__(self) -> None:
        what = f"part {checks.settle_name(self)}: groups"
        checks.settle(self, groups=checks.named(self.groups, what, Group))
        checks.count(len(self.groups), what, 1, limits.MAX_EVENTS)


@dataclass(frozen=True)
class Configuration:
    name: str
    parts: tuple[Part, ...]

    def __post_init__(self) -> None:
        what = f"configuration {checks.settle_name(self)}"
        checks.settle(self, parts=checks.named(self.parts, f"{what}: parts", Part))
        checks.count(len(self.parts), f"{what}: parts", 1, limits.MAX_PARTS)
        groups = [group for part in self.parts for group in part.groups]
        names = {group.name for group in checks.named(groups, f"{what}: groups", Group)}
        for group in groups:
            if group.parent is not None:
                checks.known(group.parent, f"{what}: group {group.name!r}: parent", names)
        try:
            self.parents_first()
        except CycleError as error:
            circle = ", ".join(map(repr, error.args[1][1:]))
            raise InputError(f"{what}: the parents of its parts go in a circle: {circle}") from None

    def parents_first(self) -> list[Part]:
        by_name = {part.name: part for part in self.parts}
        part_of = {group.name: part.name for part in self.parts for group in part.groups}
        above = {
            part.name: [part_of[group.parent] for group in part.groups if group.parent is not None]
            for part in self.parts
        }
        return [by_name[name] for name in TopologicalSorter(above).static_order()]


@dataclass(frozen=True)
class Course:
    name: str
    configurations: tuple[Configuration, ...]
    students: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        what = f"course {checks.settle_name(self)}"
        listed = f"{what}: configurations"
        checks.settle(
            self,
            configurations=checks.named(self.configurations, listed, Configuration),
            students=checks.names(self.students, f"{what}: students"),
        )
        checks.count(len(self.configurations), listed, 1, limits.MAX_EVENTS)

    def groups(self) -> Iterator[Group]:
        for configuration in self.configurations:
            for part in configuration.parts:
                yield from part.groups
