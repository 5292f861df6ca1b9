"""Programs written against release 0.1.0 keep working. Optional things may be added."""

import inspect
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

import hybridss
import validator
from hybridss import Day, Event, Instance, Lecturer, Parameters, Period, Room, Timetable, Week
from hybridss.errors import InputError, InputNotice
from hybridss.formats import read_start, write_instance
from hybridss.judge import Judge
from hybridss.report.page import write_page
from validator.problem import Notice

EXPORTS = {
    "hybridss": "Day Event InputError Instance Lecturer Parameters Period Progress Result Room "
    "Timetable Week Weights __version__ read read_timetable solve validate write",
    "hybridss.formats": "read read_start read_timetable write write_instance",
    "validator": "MalformedInput Verdict Violation validate",
}
NOTHING = frozenset()
SIGNATURES = {
    "hybridss:read": "path",
    "hybridss:read_timetable": "path, instance",
    "hybridss:write": "path, instance, timetable, *, allow_invalid=False",
    "hybridss:validate": "instance, timetable",
    "hybridss:solve": "instance, method='hybrid', *, time_limit=None, iterations=None, seed=0, "
    "workers=None, start=None, move_cost=None, parameters=None, progress=None, stop=None",
    "hybridss:Period": "start, end",
    "hybridss:Day": "name, periods",
    "hybridss:Week": "days",
    "hybridss:Week.regular": "days=5, periods=9",
    "hybridss:Weights": "s1=1, s2=1, s3=1",
    "hybridss:Timetable": "slots, rooms",
    "hybridss.formats:read": "path",
    "hybridss.formats:read_timetable": "path, instance",
    "hybridss.formats:read_start": "path, instance",
    "hybridss.formats:write": "path, instance, timetable, *, allow_invalid=False",
    "hybridss.formats:write_instance": "path, instance, *, extended=None, drop_names=False",
    "hybridss.judge:validate": "instance, timetable",
    "hybridss.judge:Judge": "instance",
    "hybridss.judge:Judge.__call__": "self, timetable",
    "hybridss.report.page:write_page": "path, instance, timetable, *, students=True",
    "validator:validate": "instance_path, timetable_path, *, weights=(1, 1, 1)",
    "validator:Verdict.violations_of": "self, rule",
    "validator:Violation": "rule, message, events, people=(), room=None, slot=None, amount=1",
}
# A class, its required fields by position, and the defaults of the rest.
FIELDS = [
    (Lecturer, {"name": "L"}, {"unavailable": NOTHING}),
    (Room, {"name": "R", "capacity": 3}, {"features": NOTHING, "unavailable": NOTHING}),
    (
        Event,
        {"name": "E"},
        {"students": (), "needs": NOTHING, "lecturers": (), "size": 0, "unavailable": NOTHING}
        | {"course": "", "title": "", "day": None, "start": None, "room": None},
    ),
    (
        Instance,
        {"events": (Event("E"),), "rooms": (Room("R", 3),)},
        {"week": Week.regular(5, 9), "order": (), "students": (), "lecturers": (), "features": ()}
        | {"weights": (1, 1, 1), "name": ""},
    ),
    (
        Parameters,
        {},
        {"population": 50, "max_iterations": 100_000, "stagnation": 30, "best": 10, "diverse": 10}
        | {"crossover": 0.8, "mutation": 0.04, "tries": 5},
    ),
]
FEW = Parameters(population=8, best=3, diverse=3)


def fields_of(thing, names):
    return {name: getattr(thing, name) for name in names}


def fields_of_other_types(thing, **types):
    return [name for name, kind in types.items() if not isinstance(getattr(thing, name), kind)]


@pytest.fixture
def campus(stored):
    return hybridss.read("campus")


@pytest.fixture
def feasible(campus):
    return hybridss.read_timetable("feasible.csv", campus)


@pytest.mark.parametrize("name", EXPORTS)
def test_exports_remain(name):
    module = import_module(name)
    assert {*EXPORTS[name].split()} <= {one for one in module.__all__ if hasattr(module, one)}


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_released_call_still_binds(name):
    released = inspect.signature(eval(f"lambda {SIGNATURES[name]}: None")).parameters
    present = inspect.signature(resolve_name(name)).parameters
    for place, old in enumerate(released.values()):
        new = present[old.name]
        assert new.kind in (old.kind, new.POSITIONAL_OR_KEYWORD), old.name
        if old.kind is old.POSITIONAL_OR_KEYWORD:
            assert list(present)[place] == old.name
        if old.default is not old.empty:
            assert new.default == old.default, old.name
    inspect.signature(resolve_name(name)).bind(**dict.fromkeys(released))


@pytest.mark.parametrize(("kind", "required", "defaults"), FIELDS)
def test_classes_keep_their_fields_and_defaults(kind, required, defaults):
    built = kind(*required.values())
    assert fields_of(built, required | defaults) == required | defaults
    assert kind(**required, **defaults) == built == replace(built)
    assert hash(built) == hash(replace(built))
    with pytest.raises(AttributeError):
        setattr(built, next(iter(defaults)), None)


def test_tuples_still_unpack():
    start, end = Period(540, 600)
    s1, s2, s3 = hybridss.Weights(2, 3, 4)
    rule, _, events, people, room, slot, amount = validator.Violation("H1", "", ("E",))
    assert (start, end, s1, s2, s3) == (540, 600, 2, 3, 4)
    assert (rule, events, people, room, slot, amount) == ("H1", ("E",), (), None, None, 1)


def test_students_are_an_events_second_argument():
    event = Event("E", ("S1", "S2"), size=5)
    assert (event.students, event.head_count) == (("S1", "S2"), 5)


def test_a_regular_week_keeps_its_days_hours_and_slots():
    hours = (Period(540, 600), Period(600, 660))
    week = Week.regular(days=2, periods=2)
    assert week == Week((Day("Mon", hours), Day("Tue", hours)))
    assert [(slot.day, slot.period) for slot in week.slots] == [(0, 0), (0, 1), (1, 0), (1, 1)]
    assert Week.regular(1, 16).days[0].periods[0] == (420, 450)


def test_unusable_input_raises_the_released_errors():
    assert hybridss.InputError is InputError
    assert issubclass(InputError, ValueError)
    assert issubclass(validator.MalformedInput, ValueError)
    with pytest.raises(InputError):
        hybridss.read("missing.tim")
    with pytest.raises(InputError):
        Room("R", -1)
    with pytest.raises(validator.MalformedInput):
        validator.validate("missing.tim", "itc2002.sln")


def test_notices_are_warnings_of_the_released_categories():
    Path("campus/order.csv").write_text("before,after,remark\nA-L1,A-L2,x\n")
    assert issubclass(InputNotice, UserWarning)
    assert issubclass(Notice, UserWarning)
    with pytest.warns(InputNotice):
        hybridss.read("campus")
    with pytest.warns(Notice):
        validator.validate("campus", "feasible.csv")


def test_every_way_to_a_verdict_applies_the_weights(campus, feasible):
    weighted = replace(campus, weights=hybridss.Weights(100, 10, 1))
    for verdict in (
        validator.validate("campus", "feasible.csv", weights=(100, 10, 1)),
        hybridss.validate(weighted, feasible),
        hybridss.judge.validate(weighted, feasible),
        Judge(weighted)(feasible),
        hybridss.write("new.csv", weighted, feasible),
        write_page("page.html", weighted, feasible),
    ):
        assert isinstance(verdict, validator.Verdict)
        assert verdict.penalty == verdict.as_dict()["penalty"] == 418


def test_violations_say_who_and_where():
    verdict = validator.validate("campus", "infeasible.csv")
    found = next(one for one in verdict.violations_of("H4") if one.events == ("A-T",))
    expected = {"rule": "H4", "people": ("Lecturer B",), "room": "007", "slot": 7, "amount": 1}
    assert fields_of(found, expected) == expected
    assert "A-T" in found.message
    assert found in verdict.violations


def test_writers_lose_nothing_unless_told_to(campus):
    infeasible = hybridss.read_timetable("infeasible.csv", campus)
    named = Instance((Event("E"),), (Room("R", 3),))
    with pytest.raises(InputError):
        hybridss.write("new.csv", campus, infeasible)
    with pytest.raises(InputError):
        write_instance("new.tim", named)
    hybridss.write("new.csv", campus, infeasible, allow_invalid=True)
    assert hybridss.read_timetable("new.csv", campus) == infeasible
    write_instance("new.tim", named, drop_names=True, extended=True)
    assert Path("new.tim").read_text().split() == [*"11003", *"1" * 45, "0"]


def test_a_page_leaves_students_out_on_request(campus, feasible):
    write_page("office.html", campus, feasible)
    write_page("public.html", campus, feasible, students=False)
    assert '"s 4"' in Path("office.html").read_text(encoding="utf-8")
    assert '"s 4"' not in Path("public.html").read_text(encoding="utf-8")


def test_an_old_timetable_is_read_leniently(campus):
    rows = ["A-L1,Mon,09:00,Gone", "A-L2,Fri,09:00,Hall A", "Gone,Mon,10:00,Hall A"]
    Path("old.csv").write_text("\n".join(["event,day,start,room", *rows]))
    timetable, dropped, roomless = start = read_start("old.csv", campus)
    assert (start.timetable, start.dropped, start.roomless) == (timetable, dropped, roomless)
    assert (timetable.slots, roomless) == ((0, *[-1] * 6), {0})
    gone = {one.event: one.gone for one in dropped if one.event in one.message}
    assert gone == {"A-L1": "room", "A-L2": "slot", "Gone": "event"}


@pytest.mark.parametrize("method", ["hybrid", "ssv2", "ssv1", "ss"])
def test_each_method_gives_a_whole_result(campus, method):
    parameters = None if method == "hybrid" else FEW
    result = hybridss.solve(campus, method, iterations=2, seed=7, workers=1, parameters=parameters)
    expected = {"method": method, "seed": 7, "workers": 1, "iterations": 2, "stopped": "iterations"}
    expected |= {"feasible": True, "reasons": (), "unplaced": (), "moves": None}
    assert isinstance(result, hybridss.Result)
    assert fields_of(result, expected) == expected
    assert result.verdict == hybridss.validate(campus, result.timetable)
    assert not fields_of_other_types(result, seconds=float, compile_seconds=float)
    _, last_best = result.history[-1]
    assert result.penalty == result.verdict.penalty == last_best
    for part in ("construction", "crossover", "repair", "improvement"):
        types = {"calls": int, "successes": int, "seconds": float, "gain": int}
        assert not fields_of_other_types(result.effort[part], **types)


def test_progress_is_reported_and_stop_is_obeyed(campus):
    bests = []

    def keep(progress):
        if progress.timetable is not None:
            bests.append(progress)

    result = hybridss.solve(campus, time_limit=120, workers=1, progress=keep, stop=lambda: bests)
    best = bests[0]
    assert result.stopped == "interrupted"
    assert isinstance(best, hybridss.Progress)
    assert (best.time_limit, best.iteration_limit) == (120, None)
    types = {"phase": str, "seconds": float, "iterations": int, "reference_penalties": tuple}
    assert not fields_of_other_types(best, **types, diversity=float, timetable=Timetable)
    verdict = hybridss.validate(campus, best.timetable)
    s1, s2, s3 = best.soft
    assert (s1, s2, s3) == tuple(verdict.soft[rule] for rule in ("S1", "S2", "S3"))
    assert (best.penalty, best.unplaced) == (verdict.penalty, verdict.hard["H6"])


def test_a_repair_lists_its_moves(campus, feasible):
    same = hybridss.solve(campus, start=feasible, iterations=2)
    assert (same.method, same.stopped, same.moves) == ("repair", "unchanged", ())
    roomless = Timetable(feasible.slots, (-1, *feasible.rooms[1:]))
    result = hybridss.solve(campus, start=roomless, iterations=2)
    (move,) = result.moves
    assert (result.stopped, move.event, move.change) == ("fewest-moves", "A-L1", "room")
    assert (move.old.day, move.old.start, move.old.room) == ("Mon", "09:00", None)
    assert (move.new.day, move.new.start, move.new.room) == ("Mon", "09:00", "Hall A")


def test_an_impossible_instance_gives_reasons_and_no_error():
    events = tuple(Event(name, ("S1",), day="Mon", start=540) for name in "AB")
    result = hybridss.solve(Instance(events, (Room("R", 3), Room("Q", 3))), iterations=2, workers=1)
    assert (result.feasible, result.stopped) == (False, "impossible")
    reason, (left_out,) = result.reasons[0], result.unplaced
    assert (reason.kind, {*reason.events}) == ("colliding-pins", {"A", "B"})
    assert {left_out.event, *left_out.blockers} == {"A", "B"}
    assert left_out.event in left_out.message
    assert left_out.event in reason.message
