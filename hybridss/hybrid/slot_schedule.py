"""The slot engine's cooling schedule. It follows from the events' sizes and the weights."""

from __future__ import annotations

from bisect import bisect

import numpy as np

from hybridss.engines.slots.placing import is_uneven
from hybridss.hybrid import constants
from hybridss.hybrid.constants import SETTLED, Point
from hybridss.model.indexed import Indexed


class SlotSchedule:
    """The way from a timetable that flows to one that is frozen, from position 0 to 1.

    It has three phases. While *exploring*, waiting is cheap and the last periods are shut, which
    lets a timetable fall into any structure that the enrolments hide. While *settling*, waiting
    grows dear. *Freezing* leaves only small events to move. A `bold` schedule makes
    waiting cheaper still while exploring, which finds a structure sooner and is poorer without one.
    """

    def __init__(self, problem: Indexed, *, bold: bool = False) -> None:
        point_value = problem.point_value
        size = max(float(problem.sizes.mean()), 1.0)
        self.scale = problem.misplacement_cost
        large = min(size, constants.LARGEST_EVENT) / constants.SMALL_EVENT
        # Timetables of small events settle best cool, with a few waiting; others warm and whole.
        warm = min(max(large - 1, 0), 1) ** 2
        uneven = is_uneven(problem)  # then a huge event that once waited would not get back in
        mix = (0, 0, 1) if uneven else (1 - warm, warm, 0)
        kinds = constants.SETTLING_SMALL, constants.SETTLING_LARGE, constants.SETTLING_UNEVEN
        settling = np.array(
            sum(share * np.log(points) for share, points in zip(mix, kinds, strict=True))
        )
        if uneven:
            # The huge events settle first, so they set the heat and the price.
            spread = min(np.mean(problem.sizes**2.0) / size**2, constants.MOST_SPREAD)
            settling[:, :2] += np.log(max(spread, 1) / constants.USUAL_SPREAD)
            settling[:, 3] = np.log(constants.UNEVEN_EJECTION)
        # A price that is nearly flat lets the large events, which decide the most, move too.
        slope, shut = np.dot((constants.PRICE_SLOPE, constants.LAST_PERIODS_SHUT), mix).tolist()
        explored = 0 if uneven else constants.EXPLORING_LENGTH * large**constants.EXPLORING_GROWTH
        self.base_prices = point_value * (slope * problem.sizes + (1 - slope) * size)

        usual, cheap = np.log(constants.EXPLORING), np.log(constants.BOLD_EXPLORING)
        exploring = usual + bold * warm * (cheap - usual)
        self._logs = np.vstack([exploring, settling, np.log(constants.FROZEN)])
        self._logs[:2, 0] += np.log(self.scale * large ** np.array(constants.HEAT_GROWTH[:2]))
        self._logs[2:5, 0] += np.log(self.scale * max(large / 2, 1) ** constants.HEAT_GROWTH[2])
        self._logs[5, 0] = min(self._logs[5, 0] + np.log(problem.smallest_weight), self._logs[4, 0])

        # Most of the time goes where the large events slow down and stop.
        self.opening, slowed = (
            explored + share * (SETTLED - explored) for share in (shut, constants.SLOWED)
        )
        handover = explored + constants.HANDOVER * (explored > 0)
        self.explored = explored
        self._positions = (0, explored, handover, slowed, SETTLED, 1)

    def at(self, position: float) -> Point:
        """Between two fitted points, each setting changes geometrically."""
        leg = min(bisect(self._positions, position), len(self._logs) - 1)
        start, end = self._positions[leg - 1 : leg + 1]
        first, last = self._logs[leg - 1 : leg + 1]
        share = min((position - start) / (end - start), 1)
        return Point(*np.exp(first + share * (last - first)).tolist())
