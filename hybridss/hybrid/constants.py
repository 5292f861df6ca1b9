"""Every number in `hybrid` that was fitted by experiment, with its meaning.

A *position* is a place on a cooling's schedule, from 0 at its start to 1 at its end. The
general engine's schedule serves every method, and is in `engines/general/schedule.py`.
"""

from typing import NamedTuple

# The budget's plan. These are shares of the whole budget.

POPULATION_SHARE = 0.1  # the first population, whose members are cooled for ever longer
RESERVE_SHARE = 0.06  # the short coolings that follow the long one
# The same two on the general engine, and on real enrolments, where one long cooling does best
GENERAL_POPULATION_SHARE, GENERAL_RESERVE_SHARE = 0.02, 0.01
REGIONS_SHARE = 0.25  # the reserve on a campus of cohorts, where a short cooling is of one region
PACKING_RESERVE_SHARE = 0.14  # the reserve where packing is possible
SHORT_COOLING_SHARE = 0.008  # one of those coolings
REGION_SHARE = 0.004  # the same, of one region
REHEAT_SHARE, POLISHING_SHARE = 0.003, 0.012  # the two in its place where packing is possible
RESTART_SHARE = 0.025  # one member of a later population
LONG_COOLING_SHARE = 0.3  # another long cooling begins only with this much left
LONG_COOLING_RESERVES = (1.5, 5)  # but that is kept between these multiples of the reserve
HURRIED_SHARE = 0.04  # a whole schedule, at the pace that follows a sudden fall in cost
MARGIN_SHARE = 0.004  # left over, so that the last cooling ends in time
HARD_TO_COMPLETE_SHARE = 0.08  # if feasibility takes longer, coolings keep every event placed

QUICKEST_COOLING = 0.00003  # seconds for each event

# Scatter Search

BEST_MEMBERS, DIVERSE_MEMBERS = 4, 2  # of the reference set
RESTART_MEMBERS = 3  # of a later population
REHEAT_POSITIONS = (0.5, 0.88)  # a short cooling begins between these
REGION_EVENTS = (15, 70)  # a region has at least a number of events between these
NEARLY_PERFECT = 0.3  # of the schedule's scale: below this penalty, restarts beat a long cooling
FAILED_CHILDREN = 12  # in a row, before a nearly perfect reference set counts as stuck

# Coolings that go in step

AMPLE_COOLING, AMPLE_FOR_AN_EVENT = 30, 0.1  # seconds: a worker's team has one for each such length
AMPLE_PACKING = 0.01  # the same for packing, for each event
LARGEST_TEAM = 24
STAGES = 40
ONE_REPLACED_IN, ONE_PACKING_REPLACED_IN = 4, 2  # after each stage
STAGE_SPACING = 1.5  # the exponent that makes early stages shorter, for one cooling or two
GENERAL_FIRST_SELECTION = 0.5  # the position, for more than two on the general engine
SUDDEN_FALL = 0.6  # of the highest cost in the last few stages
FALL_STAGES = 5  # those few

# Work in place of time, for runs that must not read the clock

SECONDS_AN_ITERATION = 0.0005  # for each event
VISITS_A_SECOND = 2_500_000
GENERAL_VISITS_A_SECOND = 500_000
PLACING_STEPS_A_SECOND = 250

# The slot engine's schedule. It was fitted to the paper's benchmarks and two campuses.


class Point(NamedTuple):
    """The settings at one position. Between two points, each changes geometrically."""

    temperature: float  # in the schedule's scale: about what misplacing an event costs
    level: float  # the price of waiting, in base prices
    pressure: float  # what is added, in base prices, for an event that always waits
    ejection: float  # the share of a waiting event's visits that may eject two events
    most_waiting: float  # the share of events that may wait before their price rises


SETTLED = 0.82  # the position by which the large events have their places
COMPLETION = SETTLED - 0.04  # from here on, pressure rises until nothing waits
RESCUE = 0.93  # if something still does, it is placed whatever the penalty
LAST_FALL = SETTLED - 0.1  # a sudden fall in cost after this is just the freezing

# The first phase. Waiting is cheap and the last periods are shut.
EXPLORING = (Point(0.088, 0.27, 0.9, 0.6, 0.3), Point(0.052, 0.17, 0.9, 0.6, 0.3))
# For large events, where packing is there to fall back on.
BOLD_EXPLORING = (Point(0.085, 0.04, 0.5, 0.6, 0.3), Point(0.043, 0.03, 0.5, 0.6, 0.3))
# The second, for small events, for large ones, and for a few huge events among many small ones.
_SETTLING = ((1.3, 0.33, 0.06), (2.7, 0.22, 0.016), (5.0, 0.15, 0.006))
SETTLING_SMALL, SETTLING_LARGE, SETTLING_UNEVEN = (
    tuple(Point(*own, *shared) for own, shared in zip(points, _SETTLING, strict=True))
    for points in (
        ((0.061, 0.34), (0.045, 0.48), (0.032, 0.65)),
        ((0.079, 0.58), (0.070, 0.88), (0.056, 1.10)),
        ((0.330, 0.80), (0.075, 1.05), (0.020, 1.25)),
    )
)
UNEVEN_EJECTION = 0.7  # throughout, as a huge event has many in its way
# Uneven events' temperatures and prices grow with their spread: the size of a student's mean event,
# over the mean size. Those above are for the usual one.
USUAL_SPREAD, MOST_SPREAD = 2.5, 10
# The end of the third. This temperature is a share of the smallest weight.
FROZEN = Point(0.19, 0.95, 8.0, 0.1, 0.001)

SMALL_EVENT, LARGEST_EVENT = 9, 70  # the range of mean event sizes that was fitted
EXPLORING_LENGTH = 0.15  # for small events
EXPLORING_GROWTH = 0.62  # the power of the mean event size by which that grows
HEAT_GROWTH = (0.13, 0.09, 0.1)  # likewise for the two exploring temperatures, and for settling
HANDOVER = 0.02  # the length of the way from exploring to settling
SLOWED = 0.75  # where the middle point of settling lies, as a share of that phase
# These are for small, large and uneven events.
LAST_PERIODS_SHUT = (0.3, 0.2, 0.0)  # the share of settling for which they stay shut
PRICE_SLOPE = (0.3, 0.4, 0.9)  # the share of an event's base price that follows its size

# Steering the price of waiting. Both controls are logarithms of factors on it.

MEMORY = 40  # rounds of visits, for each event, over which pressure fades
LONGEST_MEMORY = 0.3  # but it fades within this much of the schedule
FASTEST_FADING = 0.1  # the most of it that one round forgets
BOOST_GAIN, MOST_BOOST = 8, 2.5  # while too many events wait: the rise for each unit of position
FEWEST_WAITING = 1.5  # so many events may always wait
BOOST_WARMTH = 0.6  # the share of the boost that also raises the temperature
COMPLETION_RISE, COMPLETION_FALL, MOST_COMPLETION = 60, 30, 9.0  # likewise, from COMPLETION on
STILL_WAITING = 0.7  # the mean number of waiting events above which it rises
COMPLETION_LEVEL = 0.3  # its share in the price itself; pressure takes it whole
RESCUE_LENGTH = 0.06  # of the cooling's time

# The slot engine's moves

FOCUS = 30  # how much more often a waiting event is visited than a placed one
KEMPE_SHARE = 7 / 8  # of the large moves; the rest swap two slots
LARGE_MOVES = 60  # for each round of visits

# Packing. A pair of numbers is for the start and for SETTLED.

ATTRACTION = 0.025  # the reward for two partners in one slot, in the schedule's scale
ATTRACTION_FADES = (0.78, 0.9)  # between these positions
MOBILITIES = (0.54, 0.1)  # the wanted share of enrolments that change their slot within the lag
MOBILITY_LAG = 0.01
FIRST_HEAT, HEATS = 0.11, (0.02, 0.2)  # the first temperature and the range, in the scale
HEAT_GAIN = 0.25  # on its logarithm, after each lag
WAITING_SHARES = (0.14, 0.003)  # of the events, which the price of waiting aims at
FIRST_LEVEL, LOWEST_LEVEL = 0.2, 0.12  # that price, in base prices
LEVEL_GAIN = 30  # on its logarithm, for each unit of position
PRESSURES, EJECTIONS = (1.2, 3.0), (0.16, 0.15)  # as in a Point
PACKING_SLOPE = 0.65  # as PRICE_SLOPE
ROOM_SCARCITY = 0.3  # the power of its number of rooms by which an event's price falls
PACKING_OPENING = 0.2  # the position at which the last periods open
PACKING_FOCUS, PACKING_MEMORY = 45, 110  # as FOCUS and MEMORY

# Polishing

WORTH_POLISHING = 2.0  # of the schedule's scale: up to this penalty
POLISHING_PRICES = (1.3, 0.4)  # of waiting: the least in smallest weights, the most in the scale
POLISHING_HEAT, POLISHING_PRESSURE = 0.05, 20  # in that price
POLISHING_MEMORY = 50  # as MEMORY

# A second chance for exploring, after the population

REVEALING_SIZE = 20  # the mean event size from which it gets any of the budget
TELLING_EXCESS = 49  # its share is the square of the students beyond that, over this
MOST_EXPLORING = 0.7
WARMTH_SKIPPED = 0.4  # the share of that phase which it leaves out, as the population has tried it
AFTER_EXPLORING = 0.1  # the part of that which goes to the schedule's other phases

# Consensus, for events of that size

PROMISING = 2.0  # of the schedule's scale: up to this penalty
CONSENSUS_SHARE = 0.004  # of the budget, for each child's reheating
POLISHING_TURN = 4  # one child in so many is polished instead
CONSENSUS_GROWTH = 1.12  # the factor by which the disputed events grow between attempts
CONSENSUS_WORK = 0.15  # CP-SAT's deterministic time for one attempt
MODELLING_SECONDS, MOST_MODELLED = 1e-4, 50_000  # for each enrolment, and the most enrolments

# The usual rules, which choose among a campus's timetables of equal penalty

USUAL_SHARE = 0.25  # of the time limit, kept for them if the penalty does not reach 0 before
LARGE_USUAL_SHARE, LARGE_CAMPUS = 0.05, 20_000  # the same, from so many enrolments on
SECONDS_AN_ENROLMENT = 1e-5  # to prepare for them; they are left out if their time is less
PENALTY_PRIORITIES = (8, 128, 2**14)  # what a point of the penalty is worth in theirs, in each pass
USUAL_WAITING_PRICE = 1e9
FIRST_USUAL_VISITS, MOST_USUAL_VISITS = 200, 30_000  # of a cooling, for each event
LEAST_USUAL_GAIN = 0.03  # they stop after two coolings that each gain less than this share
