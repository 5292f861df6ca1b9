"""From an instance to a campus's tables, where they can hold it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.tables import Rows
from hybridss.formats.tables.building import build_instance
from hybridss.formats.tables.campus_rows import all_rows, closures, codes, walks
from hybridss.model import Course, Event, Instance, Room, Weights
from validator import MalformedInput
from validator.tables.aliases import ITSELF, Aliases
from validator.tables.campus import assemble
from validator.tables.layout import CAMPUS, MAPPING, Layout, Sheet
from validator.tables.mistakes import quote
from validator.tables.report import QUIET
from validator.tables.rules import RULES


def campus_tables(path: Path, instance: Instance) -> dict[str, Rows]:
    """Each table that is needed, by name. `path` is for errors."""
    # Even with no rows, these say what `group` means and what the penalty is.
    needed = {"enrolments", "rules"} if instance.rules_only else {"enrolments"}
    tables = {
        name: _narrowed(CAMPUS[name], rows)
        for name, rows in all_rows(instance).items()
        if len(rows) > 1 or CAMPUS[name].required or name in needed
    }
    if loss := next(_unspoken(instance), None) or _lost_on_the_way(instance, tables):
        raise InputError(f"{path}: not written, as tables cannot hold {loss}")
    return tables


def _narrowed(table: Layout, rows: Rows) -> Rows:
    """Optional columns that nothing fills are left out."""
    header, *body = rows
    kept = [
        place
        for place, column in enumerate(map(str, header))
        if table.columns[column].required
        or any(row[place] != "" for row in body)
        or (not body and (column,) == table.one_of[:1])
    ]
    return [[row[place] for place in kept] for row in rows]


def _unspoken(instance: Instance) -> Iterator[str]:
    """What has no column."""
    if instance.weights != Weights():
        yield "weights"
    if instance.rules and not instance.rules_only:
        yield "rules beside S1 to S3; list those as rules too, and set rules_only"
    yield from (f"the rule {rule.kind!r}" for rule in instance.rules if rule.kind not in RULES)
    if any(cost for event in instance.events for _, cost in event.rooms):
        yield "the costs of rooms"
    for course in instance.courses:
        if len(course.configurations) > 1 or any(group.parent for group in course.groups()):
            yield f"the configurations or parents of course {quote(course.name)}"


def _lost_on_the_way(instance: Instance, tables: dict[str, Rows]) -> str | None:
    """What would differ after reading back. It adds a mapping, if some names need one."""
    sheets = {name: [partial(_as_sheet, name, rows)] for name, rows in tables.items()}
    aliases = Aliases()
    while True:
        aliases.changed.clear()
        try:
            campus = assemble(sheets, "", QUIET, aliases)
            loss = next(_differences(instance, build_instance(campus, instance.name)), None)
        except (MalformedInput, InputError) as error:
            loss = f"what it would take: {error}"
        if not (reread := aliases.changed - aliases.kept):
            break
        aliases.kept |= reread
    if aliases.kept:
        tables[MAPPING.name] = [("name", "means"), *((n, ITSELF) for n in sorted(aliases.kept))]
    return loss


def _as_sheet(name: str, rows: Rows) -> Sheet:
    return Sheet(name, ((number, [*map(str, row)]) for number, row in enumerate(rows, 1)))


def _differences(instance: Instance, copy: Instance) -> Iterator[str]:
    if copy.week != instance.week:
        yield "the names or the order of its days"
    if copy.weeks != instance.weeks:
        yield f"a term of {instance.weeks} weeks, unless an event names the last of them"
    groupings = set(map(_grouping, copy.courses))
    for course in instance.courses:
        if _grouping(course) not in groupings:
            cause = "unless its events' course, part and group say the same"
            yield f"the groups of course {quote(course.name)}, {cause}"
    if len(copy.courses) != len(instance.courses):
        yield "an event's group that is in none of the instance's courses"
    kept = {*map(_bare_room, copy.rooms), *(_bare_event(event, copy) for event in copy.events)}
    cause = "outer spaces, invisible marks, or ; or | within a list's item"
    for room in instance.rooms:
        if _bare_room(room) not in kept:
            yield f"a name in room {quote(room.name)}, such as one with {cause}"
    for event in instance.events:
        pairs = (event.day, event.days), (event.start, event.starts), (event.room, event.rooms)
        if any(pin is not None and choices for pin, choices in pairs):
            yield f"both a pin and a choice for event {quote(event.name)}"
        if _bare_event(event, instance) not in kept:
            yield f"a name in event {quote(event.name)}, such as one with {cause}"
    for rule in Counter(instance.rules) - Counter(copy.rules):
        yield f"a name or a value in a rule {rule.kind!r}"
    if Counter(closures(copy)) != Counter(closures(instance)):
        yield "the exact times at which something is unavailable"
    if copy.cohorts != instance.cohorts:
        yield f"the name of a cohort, such as one with {cause}"
    if walks(copy) != walks(instance):
        yield "its travel"


def _grouping(course: Course) -> object:
    """Without the names, which tables make from those in the events."""
    parts = frozenset(
        frozenset((frozenset(g.events), g.limit, frozenset(g.students)) for g in part.groups)
        for part in course.configurations[0].parts
    )
    return parts, frozenset(course.students)


def _bare_room(room: Room) -> Room:
    return replace(room, unavailable=frozenset(), closed=())


def _bare_event(event: Event, instance: Instance) -> Event:
    """Without its closed times, and with each pin as the choice of one that it is."""
    names = [day.name for day in instance.week.days]
    return replace(
        event,
        students=tuple(sorted(event.students)),
        course=";".join(codes(event.course)),
        unavailable=frozenset(),
        day=None,
        start=None,
        room=None,
        days=(1 << names.index(event.day),) if event.day else event.days,
        starts=event.starts if event.start is None else (event.start,),
        rooms=((event.room, 0),) if event.room else event.rooms,
    )
