"""The checks that run before every search. Each finding is a proof; none at all proves nothing."""

from __future__ import annotations

from hybridss.diagnosis.findings import Reason, plainest
from hybridss.diagnosis.general.alone import placeless_events
from hybridss.diagnosis.general.crowds import Crowding
from hybridss.diagnosis.general.days import overfull_days
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.order import broken_orders
from hybridss.diagnosis.general.rules import colliding_pairs, too_few_days, unsuited_rooms
from hybridss.diagnosis.general.seats import short_of_places
from hybridss.engines.general.engine import GeneralEngine


def quick_reasons(engine: GeneralEngine) -> list[Reason]:
    facts = Facts(engine)
    crowding = Crowding(facts)
    return plainest(
        (
            placeless_events(facts),
            short_of_places(facts),
            colliding_pairs(facts),
            broken_orders(facts),
            too_few_days(facts),
            unsuited_rooms(facts),
            crowding.overbooked_people(),
            overfull_days(facts),
            crowding.room_shortages(),
            crowding.large_cliques(),
        )
    )
