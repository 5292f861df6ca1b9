"""The arrays that kernels work on.

All are flat, because kernels see bare pointers; a comment `a x b` gives a table's rows and columns,
and `a + 1` the starts of a list for each a. An *option* is an entry in an event's list of times.
"""

from __future__ import annotations

from typing import NamedTuple

from hybridss.engines.native.chance import RANDOM
from hybridss.engines.native.memory import Array

HUGE = 1e18  # the score of what is forbidden
FORBIDDEN = HUGE / 100  # any score above this has a HUGE in it
NOISE_BITS = 13
LONGEST_CHAIN = 96
MOST_REGROUPED = 512  # in one move
CACHE_BITS, ROW_BITS = 17, 15
# Hard rules on people's days, and clashes that come through groups, may be broken at a price. Such
# a *breach* is counted in a cost's high bits.
BREACH_BITS = 40
BREACH = 1 << BREACH_BITS
DAYS = 7
# A link's flags are TRAVEL or 0, plus LOOSE times its looseness: the chance, in sixteenths, that
# a change of group could undo a clash.
TRAVEL, LOOSE = 1, 2

# Entries of `Board.tally`. The cost is the penalty plus the price of leaving an old timetable.
(
    COST,
    LOOSE_COST,  # its part from loose links, in sixteenths
    DAY_COST,  # in `Fixed.day_unit`s, beside the cost
    DAY_BREACHES,
    DISTANCE,
    WAITING,
    BEST_COST,  # of both kinds, in `Fixed.day_unit`s
    BEST_DISTANCE,
    BEST_WAITING,  # with the breaches
    CHAIN,  # events that the present move has lifted
    REGROUPED,  # requests that it has changed, or -1 outside a move
    CHANGED,  # events and requests that may differ from the best timetable
    AGENDA,
    ACTIVE,
    MARK,
    REGROUPING_WORK,  # in units of about ten nanoseconds
    TALLIES,
) = range(RANDOM + 1, RANDOM + 18)


class Settings(NamedTuple):
    """What steers the annealing. Kernels read it from `Board.settings`."""

    temperature: float
    noise: float  # on the score of each time and room
    ejection: float  # the mean of what a move expects an event to lose by being ejected
    later_ejection: float  # added to that, for an event that was itself ejected
    heavy: float  # a soft rule of this weight may eject the other event, as a hard rule does
    chain: float  # the most events that a move may eject
    forceful: float  # the share of moves that may eject any
    retiming: float  # the share of moves that change the time, and not just the room
    dragging: float  # the share of moves that lift the events bound to the first one with it
    waiting_price: float
    pressure_rise: float  # of a waiting event's price, at each visit
    memory: float  # the share of all pressure that outlasts a round
    focus: float  # how much more often a waiting event is visited than a placed one
    hope: float  # what a move counts of the loose clashes that it makes, before regrouping
    discount: float  # what it finally counts of any loose clash
    regrouping: float  # the work that goes on regrouping other students, for each visit
    student_temperature: float


(
    TEMPERATURE,
    NOISE,
    EJECTION,
    LATER_EJECTION,
    HEAVY,
    MOST_EJECTED,
    FORCEFUL,
    RETIMING,
    DRAGGING,
    WAITING_PRICE,
    PRESSURE_RISE,
    MEMORY,
    FOCUS,
    HOPE,
    DISCOUNT,
    REGROUPING,
    STUDENT_TEMPERATURE,
    DAY_ENERGY,  # what people's days have changed by, with a price on their breaches
    CLASH_PRESSURE,
    BREACH_PRICE,
    NOISE_NOW,
    EJECTION_NOW,  # as drawn for the event that is being placed
) = range(len(Settings._fields) + 5)


class Fixed(NamedTuple):
    """What follows from the instance alone. Threads share it."""

    event_count: int
    movable_count: int
    movable: Array  # the events that have a choice
    size: Array  # event: its own students
    least_cost: Array  # event: of any time and room
    least_room_cost: Array  # event
    gumbel: Array  # quantiles of three distributions, shuffled
    exponential: Array
    uniform: Array

    # Times. Two overlap if they share a day, a week and a *point*: a minute at which any starts.
    point_count: int
    week_count: int
    week_set_count: int  # weeks that no time tells apart are one bit
    week_sizes: Array  # bit: how many weeks it is
    weeks_in: Array  # byte of a set of those bits x its value: how many weeks they are
    option_start: Array  # event + 1; each list is padded to whole vectors
    option_count: Array  # event
    days: Array  # option
    weeks: Array
    starts: Array
    ends: Array
    time_cost: Array
    time_number: Array  # option: among the distinct times
    first_point: Array  # time
    end_point: Array
    signature: Array  # time: 64 pieces of the week. Times that overlap share one
    reach: Array  # time: likewise, with the longest walk before and after
    territory: Array  # event: the signatures of all its times

    # Rooms, in blocks of one vector. An *entry* is a lane of one of an event's blocks.
    no_room: int
    block_count: int
    longest_travel: int
    block_start: Array  # event + 1
    block: Array
    block_rooms: Array  # the lanes that are the event's rooms, as bits
    room_cost: Array  # entry
    closed: Array  # time x block: bits
    has_room_wishes: int
    room_wishes: Array  # time x room
    travel: Array  # room x room
    tenant_start: Array  # room + 1: its range in `Board.tenants`

    # Rules. An event's links are the hard, then the soft, then those that its groups make.
    link_start: Array  # event + 1
    soft_link_start: Array  # event
    group_link_start: Array  # event
    tie_start: Array  # event + 1
    room_tie_start: Array  # event
    tie_other: Array
    tie_kind: Array
    tie_value: Array
    tie_weight: Array
    list_count: int
    list_scale: int
    rule_start: Array  # event + 1: its rules over whole lists
    rules: Array
    list_kind: Array  # rule
    list_most: Array
    list_gap: Array
    list_weight: Array
    member_start: Array  # rule + 1
    members: Array

    # Groups
    request_count: int
    widest_row: int
    flexible_count: int
    flexible: Array  # the events whose students could be in another group
    alternatives: Array  # event: how many such groups
    looseness: Array  # of a link, by the alternatives of its two events
    event_group: Array
    event_course: Array
    course_start: Array  # course + 1: its configurations
    configuration_start: Array  # configuration + 1: its parts
    part_start: Array  # part + 1: its groups
    part_configuration: Array
    tree: Array  # part
    group_part: Array
    parent: Array  # group
    limit: Array
    event_start: Array  # group + 1
    group_events: Array
    seat_start: Array  # group + 1: its range in `Board.seats`
    row_start: Array  # request + 1: its range in `Board.choices`
    choice_request: Array
    request_course: Array
    request_person: Array
    clash_weight: Array  # person
    diary_start: Array  # person + 1: their range in `Board.diaries`

    # People's days
    has_day_rules: int
    person_size: Array
    attendee_start: Array  # event + 1: the persons who attend it whatever their groups
    attendees: Array
    span_key: Array  # time: a random number for its start and end
    shelf_place: Array  # time: its entry in the next
    shelf_options: Array  # shelf x lane: an option with that time
    shelf_size: Array
    shelf_key: Array  # shelf: a random number for its starts and ends
    day_unit: int  # so many make a point: a minute in one week
    person_count: int
    profile: Array  # person: those with the same rules share one
    profile_start: Array  # profile + 1: its range in the next
    profile_rules: Array
    profile_key: Array  # profile x day: the key of an empty day
    week_cost: Array  # profile x number of days with a class
    day_kind: Array  # rule
    day_first: Array  # its values
    day_second: Array
    day_weight: Array
    closure_row: Array  # person: where they begin in the next
    closure_cost: Array  # person x time: of a group's event
    last_period: Array  # day: its start
    run_reach: Array  # day x minute: the last start that makes a run with a class that ends then
    directory: Array = None


class Board(NamedTuple):
    """One timetable in the making, with the tables that make a move cheap."""

    tally: Array
    settings: Array
    option: Array  # event: -1 while it waits
    entry: Array  # event
    room: Array  # event
    when: Array  # event x (days, weeks, start, end); no days while it waits
    signature: Array  # event
    reach: Array  # event
    waiting: Array  # the unplaced events
    waiting_at: Array  # event: its place in `waiting`
    pressure: Array  # event: added to its price
    worth: Array  # event: what it cost when it was last placed
    locked: Array  # event: it cannot be ejected
    grip: Array  # event: added to the price of ejecting it from its time
    busy: Array  # day x point x room: weeks
    tenants: Array
    tenant_end: Array  # room
    tenant_at: Array  # event
    link_other: Array
    link_weight: Array
    link_flags: Array
    link_end: Array  # event
    list_cost: Array  # rule

    choices: Array  # the requests' rows, then two rows of scratch, then the rows to undo
    seats: Array  # the choices that are of each group
    seat_end: Array  # group
    seat_at: Array  # choice
    seated: Array  # group: heads
    stays: Array  # request: it may not be regrouped
    diaries: Array  # each person's events
    diary_end: Array  # person
    day_key: Array  # person x week x day: the sum of its classes' keys
    day_cost: Array
    day_classes: Array
    busy_days: Array  # person x week
    breaches: Array  # person
    breach_pressure: Array  # person
    known_keys: Array  # what days with some keys cost
    known_costs: Array
    row_keys: Array  # row: a day's key plus a shelf's
    rows: Array  # row x (cost, breaches) x lane: what the shelf's times would add to that day

    best_option: Array  # event
    best_room: Array  # event
    best_choices: Array
    changed: Array  # events, and requests numbered after them
    is_changed: Array

    active: Array  # the events that are visited
    frozen: Array  # event: it is outside the region that is being searched
    agenda: Array  # events to visit first, from the last
    chain: Array  # scratch from here on
    old_option: Array
    old_entry: Array
    expected: Array
    regrouped: Array
    marks: Array
    near: Array
    clashing: Array
    rivals: Array
    rival_weights: Array
    scores: Array
    noisy_scores: Array
    open_choices: Array
    open_lanes: Array
    open_shelves: Array
    shelf_scores: Array
    room_base: Array
    room_scores: Array
    way: Array
    best_way: Array
    close_events: Array
    close_gaps: Array
    close_weights: Array
    today: Array
    directory: Array = None
