"""How the general engine anneals at each position, from 0 (flowing) to 1 (frozen)."""

from __future__ import annotations

from hybridss.engines.general.kernels.arrays import Settings
from hybridss.engines.general.kernels.building import Problem

X = dict(
    hot=4.0, span=30,
    cold=0.15,
    bend=1.0,
    noise=1.0,
    room_noise=1.0,
    eject=2.0,
    later=1.0,
    heavy=10.0,
    chain=6,
    forceful=0.8,
    retime=0.8,
    expect=0.5,
    price=3.0,
    price_t=0.0,
    rise=0.1,
    memory=0.99,
    focus=10.0,
    d0=0.1,
    until=0.9,
    dpow=3.0,
    hope=1.0,
    regroups=0,
    regrouping=30.0,
    drag=0.3,
    follow=0,
    dspare=1,
    st=0.2,
    tries=6,
    end=1.0,
    pop=0.02,
    res=0.01,
)


class Schedule:
    def __init__(self, problem: Problem) -> None:
        instance = problem.options.instance
        if instance.scoring is None:
            size = sum(len(event.students) for event in instance.events) / len(instance.events)
            self.scale = max(1.0, 0.03 * size * max(instance.weights))
        else:
            self.scale = max(*instance.scoring, 1)

    def temperature(self, position: float) -> float:
        hot = X["hot"] * getattr(self, "typical", self.scale)
        cold = max(hot / X["span"], X["cold"])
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
            waiting_price=X["price"] * 6 * self.scale + X["price_t"] * heat,
            pressure_rise=X["rise"],
            memory=X["memory"],
            focus=X["focus"],
            hope=min(discount * X["hope"], X.get("mosthope", 1)),
            discount=discount,
            regroups=X["regroups"],
            regrouping=X["regrouping"],
            student_temperature=heat * X["st"],
            tries=X["tries"],
            dragging=X["drag"],
            follow_up=X["follow"],
            drag_spare=X["dspare"],
        )
