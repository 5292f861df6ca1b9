"""A timetable as one HTML file that works offline."""

from functools import partial
from urllib.parse import quote_plus

from jinja2 import Environment

from hybridss.formats.atomic import AnyPath, write_atomically
from hybridss.judge import Judge
from hybridss.model import Instance, Timetable
from hybridss.report.figures import figures
from hybridss.report.page_data import page_data
from hybridss.report.page_findings import costs, spread, worst_off
from hybridss.report.templating import templates
from validator import Verdict
from validator.violation import meanings


def write_page(
    path: AnyPath, instance: Instance, timetable: Timetable, *, students: bool = True
) -> Verdict:
    """Validate a timetable, write its page and return the verdict. It may break any rule.

    With `students=False` the file holds no student's name or enrolments.
    """
    judge = Judge(instance)
    verdict, bills = judge(timetable), judge.bills(timetable)
    template = _with_filters().get_template("page.html")
    page = template.render(
        instance=instance,
        verdict=verdict,
        rules=meanings(verdict.soft),
        costs=costs(instance, verdict, bills, students=students),
        spread=spread(bills.students, instance.sizes),
        worst_off=worst_off(instance, bills, students=students),
        figures=figures(instance, timetable),
        data=page_data(
            instance, timetable, verdict, bills, judge.charges(timetable), students=students
        ),
    )
    # An instance is named after its file, whose name need not be valid Unicode.
    write_atomically(path, page.encode(errors="replace"))
    return verdict


def _with_filters() -> Environment:
    environment = templates("hybridss.report")
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters["commas"] = "{:,}".format
    environment.filters["points"] = lambda points: f"{points:,.1f}".removesuffix(".0")
    environment.filters["quoted"] = partial(quote_plus, errors="replace")
    return environment
