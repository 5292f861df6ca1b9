"""How the general engine anneals at each position, from 0 (flowing) to 1 (frozen)."""

from __future__ import annotations

import math

from hybridss.engines.interface import Rank
from hybridss.engines.general.kernels.arrays import Settings
from hybridss.engines.general.kernels.building import Problem

X = dict(
    hot=5.0, ramp=6, span=50,
    cold=0.15,
    bend=1.0,
    noise=1.0,
    room_noise=1.0,
    eject=1.2,
    later=2.0,
    heavy=10.0,
    chain=6,
    forceful=0.6,
    retime=0.8,
    expect=0.5,
    price=8.0,
    price_t=0.0,
    rise=0.1,
    memory=0.99,
    focus=10.0,
    d0=0.1,
    until=0.9,
    dpow=4.0,
    hope=1.0,
    regroups=0,
    regrouping=20.0,
    drag=0.3,
    follow=0,
    dspare=1,
    st=0.2,
    tries=8,
    end=1.0,
    pop=0.02,
    res=0.01,
)


class Schedule:
    """Its temperatures follow from the weights, and from what an event costs in a good timetable."""

    def __init__(self, problem: Problem, cost: float = math.inf) -> None:
        self._problem, self._cost = problem, cost
        instance = problem.options.instance
        if instance.scoring is None:
            size = sum(len(event.students) for event in instance.events) / len(instance.events)
            weight = max(1.0, 0.03 * size * max(instance.weights))
        else:
            weight = max(*instance.scoring, 1)
        typical = cost / len(instance.events)
        self._hot = X["hot"] * min(max(typical, weight / 24), weight / 1.5)
        self._cold = max(self._hot / X["span"], X["cold"])

    def fitted(self, rank: Rank) -> Schedule:
        """For a search that has seen a timetable of this rank."""
        is_news = not rank.unplaced and rank.cost < self._cost
        return Schedule(self._problem, rank.cost) if is_news else self

    def temperature(self, position: float) -> float:
        hot, cold = self._hot, self._cold
        if position > 0.96:
            return cold * (0.1 / cold) ** ((position - 0.96) / 0.04)
        return hot * (cold / hot) ** ((position / 0.96) ** X["bend"])

    def at(self, position: float) -> Settings:
        position = min(position, 1.0)
        heat = self.temperature(position)
        discount = min(1.0, X["d0"] + (1 - X["d0"]) * (position / X["until"]) ** X["dpow"])
        return Settings(
            temperature=heat,
            noise=heat * X["noise"],
            room_noise=heat * X["room_noise"],
            ejection=heat * X["eject"],
            later_ejection=heat * X["later"],
            heavy=heat * X["heavy"],
            chain=X["chain"],
            forceful=X["forceful"],
            retiming=X["retime"],
            expectation=X["expect"],
            waiting_price=X["price"] * self.temperature(0) ** .5 * heat ** .5 * (1 + 10 * position**12),
            pressure_rise=X["rise"],
            memory=X["memory"],
            focus=X["focus"],
            hope=discount * X["hope"] ** (position > X.get("from_", 0)),
            discount=discount,
            regroups=X["regroups"],
            regrouping=X["regrouping"] * X["ramp"] ** (position - 0.6),
            student_temperature=heat * X["st"],
            tries=X["tries"],
            dragging=X["drag"],
            follow_up=X["follow"],
            drag_spare=X["dspare"],
        )
