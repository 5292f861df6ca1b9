"""Events that look like parallel groups, though every student is to attend them all."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from validator.general.problem import Event
from validator.tables.aliases import ITSELF, advice
from validator.tables.draft import Draft
from validator.tables.mistakes import quote

# The last number or letter of a name, and the word before it.
_LABELLED = re.compile(
    r"(.*?)([^\W\d_]*)[\W_]*(\d+[a-z]?|(?<![^\W_])[^\W\d_]|(?<=[a-z])[A-Z])\W*", re.DOTALL
)
_IN_GROUPS = re.compile(
    r"groups?|grp|gr|g|gruppe|groupe|grupo|gruppo|section|sec|set|stream|batch|"
    r"tutorial|tut|t|lab|laboratory|practical|prac|pra|seminar|sem|workshop|recitation|rec|td|tp|"
    r"übung",
    re.IGNORECASE,
)


def parallel_groups(draft: Draft) -> Iterator[str]:
    for course, names in draft.courses.items():
        events = [draft.events[name] for name in names]
        is_settled = any(event.group for event in events) or course in draft.report.aliases.kept
        if not is_settled and (found := next(_suspects(events, draft), None)):
            listed = " and ".join(quote(event.name) for event in found[:2])
            others = f" and {len(found) - 2} more" if len(found) > 2 else ""
            yield (
                f"{listed}{others} look like parallel groups, but the students of {quote(course)} "
                "attend them all. If each student is to attend one, fill in the column 'group' of "
                f"events; if all is well, {advice(course, ITSELF)}"
            )


def _suspects(events: Sequence[Event], draft: Draft) -> Iterator[list[Event]]:
    kinds: dict[object, list[Event]] = defaultdict(list)
    for event in events:
        enrolled = draft.enrolled[event.name]
        heads = sum(draft.cohorts.get(name) or 1 for name in enrolled)
        if len(enrolled) < 2:
            continue
        people = hash(frozenset(enrolled))
        if event.name in draft.singled_out:
            kinds["singled out", people].append(event)
        if 0 < event.size <= 0.6 * heads:
            kinds["too small", people].append(event)
        label = _LABELLED.fullmatch(event.name[-60:])
        if label and _IN_GROUPS.fullmatch(label[2]) and label[0] != event.course:
            kinds[label[1], label[2], people, event.weeks].append(event)
    ordered = {name for pair in draft.order for name in pair} if kinds else set()
    for alike in kinds.values():
        # Classes that have to come in order are not each other's repeats.
        if len(alike) > 1 and not ordered.issuperset(event.name for event in alike):
            yield alike
