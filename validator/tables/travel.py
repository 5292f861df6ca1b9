"""The travel table, which may name buildings, as minutes between rooms."""

from collections import defaultdict
from itertools import product

from validator.tables.draft import Draft
from validator.tables.mistakes import quote
from validator.tables.spellings import Names
from validator.tables.table import Table


def read_travel(table: Table, draft: Draft) -> None:
    rooms = list(draft.rooms)
    buildings: dict[str, list[int]] = defaultdict(list)
    for number, room in enumerate(draft.rooms.values()):
        if room.building:
            buildings[room.building].append(number)
    places = {**buildings, **{name: [number] for number, name in enumerate(rooms)}}
    known = Names("room or building", places, table.report).known
    given: dict[frozenset[str], tuple[int, int]] = {}
    walks: dict[tuple[int, int], tuple[int, int]] = {}
    for row in table:
        one, other, minutes = row.get("from", known), row.get("to", known), row.get("minutes")
        if one == other and one in draft.rooms:
            row.fault("to", "it is the same room")
        if not row.is_sound:
            continue
        first, earlier = given.setdefault(frozenset((one, other)), (row.number, minutes))
        if earlier != minutes:
            row.fault("minutes", f"row {first} gives {earlier}, and a walk is the same either way")
        if first != row.number:
            continue
        for name in (one, other):
            if places[name] != buildings.get(name, places[name]):
                row.notice(f"{quote(name)} is taken as the room, not the building")
        # The row that names more rooms wins, and then the longer walk.
        claim = (one in draft.rooms) + (other in draft.rooms), minutes
        for here, there in product(places[one], places[other]):
            pair = min(here, there), max(here, there)
            walks[pair] = max(claim, walks.get(pair, claim))
    draft.travel = [
        (rooms[here], rooms[there], minutes)
        for (here, there), (_, minutes) in sorted(walks.items())
        if minutes and here != there
    ]
