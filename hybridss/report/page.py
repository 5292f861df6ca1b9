"""A timetable as one HTML file that works offline."""

from functools import partial
from urllib.parse import quote_plus

from jinja2 import Environment

from hybridss.errors import InputError
from hybridss.formats.atomic import AnyPath, write_atomically
from hybridss.judge import Judge
from hybridss.model import Instance, Timetable
from hybridss.report.page_data import page_data
from hybridss.report.page_findings import bills, breaches, spread, worst_off
from hybridss.report.templating import templates
from validator import Verdict
from validator.violation import RULES


def check_has_page(instance: Instance) -> None:
    if not instance.is_plain:
        raise InputError("the page cannot yet show an ITC 2019 problem's times, weeks and groups")


def write_page(
    path: AnyPath, instance: Instance, timetable: Timetable, *, students: bool = True
) -> Verdict:
    """Validate a timetable, write its page and return the verdict. It may break any rule.

    With `students=False` the file holds no student's name or enrolments.
    """
    judge = Judge(instance)
    check_has_page(instance)
    verdict = judge(timetable)
    weights = dict(zip(verdict.soft, instance.weights, strict=True))
    charged = bills(judge.charges(timetable), weights)
    named = charged if students else None
    template = _with_filters().get_template("page.html")
    page = template.render(
        instance=instance,
        verdict=verdict,
        rules=RULES,
        weights=weights,
        spread=spread(charged, len(instance.students)),
        worst_off=worst_off(named or {}),
        data=page_data(instance, timetable, breaches(verdict, students=students), named),
    )
    # An instance is named after its file, whose name need not be valid Unicode.
    write_atomically(path, page.encode(errors="replace"))
    return verdict


def _with_filters() -> Environment:
    environment = templates("hybridss.report")
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters["commas"] = "{:,}".format
    environment.filters["quoted"] = partial(quote_plus, errors="replace")
    return environment
