import shutil

import pytest

from hybridss import Day, Event, Instance, Lecturer, Room, Timetable, Week
from hybridss.formats.itc2019.spelling import week_of
from hybridss.model import Closure, Cohort, Configuration, Course, Group, Part, Rule, Scoring, Time
from hybridss.report.page import write_page

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture
def campus():
    """Slots 0 to 3 are on Monday, 4 and 5 on Wednesday, which keeps other hours."""
    monday = Day("Mon", [(540, 600), (600, 660), (660, 720), (780, 840)])
    wednesday = Day("Wednesday", [(570, 660), (660, 750)])
    events = [
        Event("ALG-1", ["Ada", "Bashir"], course="ALG", title="Algebra", lecturers=["Noether"]),
        Event("ALG-2", ["Ada", "Bashir"], course="ALG", title="Algebra", lecturers=["Noether"]),
        Event("BIO-1", ["Ada", "Chloé"], course="BIO", title="Cells", lecturers=["Franklin"]),
        Event("BIO-2", ["Chloé"], course="BIO", title="Cells", lecturers=["Franklin"]),
    ]
    return Instance(
        events,
        [Room("Hall A", 8), Room("Lab", 2, unavailable={5}), Room("Attic", 1)],
        week=Week([monday, wednesday]),
        lecturers=[Lecturer("Noether", unavailable={3})],
        order=[("ALG-1", "ALG-2")],
        name="Northfield",
    )


@pytest.fixture
def feasible():
    return Timetable((0, 1, 2, 5), (0, 0, 1, 0))


@pytest.fixture
def broken():
    """Breaks each of H1 to H6."""
    return Timetable((3, 3, 3, -1), (0, 0, 2, -1))


@pytest.fixture
def awkward():
    """An instance and its timetable, with everything of one name in a slot of its own."""
    names = [
        *("=1+1", "<script>", "[bold]", "../x", "007", "1-2", "Müller, 李", "CON", "nul.txt"),
        *("Smith", "SMITH", "a b", "a_b", "\u00e9", "e\u0301", "..", "__proto__", "{{ 7 * 7 }}"),
        *("</script><img src=x onerror=alert(1)><!--", "a&b=c#d%20+\"'", r"C:\New;x", "李" * 120),
    ]
    events = [Event(name, [name], lecturers=[name], course=name, title=name) for name in names]
    instance = Instance(events, [Room(name, 1) for name in names], name="<i>campus</i>")
    return instance, Timetable(range(len(names)), range(len(names)))


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("there is no chromium on PATH")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_page()


@pytest.fixture
def visit(tab, tmp_path):
    """Opens a page. The test fails on any script error, dialog or request for another file."""
    path = tmp_path / "page.html"
    trouble = []
    listeners = {
        "pageerror": lambda error: trouble.append(error),
        "console": lambda message: trouble.append(message.text),
        "dialog": lambda dialog: (trouble.append(dialog), dialog.dismiss()),
        "request": lambda sent: sent.url.startswith(path.as_uri()) or trouble.append(sent.url),
    }
    for name, listener in listeners.items():
        tab.on(name, listener)
    tab.set_viewport_size({"width": 1200, "height": 800})

    def open_page(instance, timetable, view="", **options):
        write_page(path, instance, timetable, **options)
        tab.goto(f"{path.as_uri()}#{view}")
        return tab

    yield open_page
    for name, listener in listeners.items():
        tab.remove_listener(name, listener)
    assert not trouble


@pytest.fixture
def faculty():
    """An instance with all that a campus may add, and a feasible timetable. It has four weeks."""
    events = [
        Event("lecture", ["Ada", "Bashir", "Year 1"], course="PHY;ENG", periods=2, days=[0b101],
              lecturers=["Meitner"]),
        Event("PHY-A", course="PHY", part="lab", group="A", minutes=90, weeks=["odd"]),
        Event("PHY-B", course="PHY", part="lab", group="B", minutes=90, weeks=["even"]),
        Event("webinar", ["Year 1"], rooms=[(None, 0)], weeks=[0b1011], lecturers=["Meitner"]),
    ]  # fmt: skip
    groups = [Group(name, [f"PHY-{name}"], 2) for name in "AB"]
    instance = Instance(
        events,
        [Room("Hall", 40), Room("Lab", 2)],
        week=Week.regular(3, 4),
        weeks=4,
        cohorts=[Cohort("Year 1", 30)],
        courses=[Course("PHY", [Configuration("PHY", [Part("lab", groups)])], ["Ada", "Bashir"])],
        closures=[Closure("room", "Lab", Time(0b001, 540, 660, 0b0010))],
        rules=[
            Rule("single class", scope="students", weight=2),
            Rule("days a week", scope="lecturers", values=[2], weight=8),
        ],
        rules_only=True,
        name="Science",
    )
    times = [
        Time(0b101, 540, 660, 0b1111),
        Time(0b010, 600, 690, 0b0101),
        Time(0b010, 600, 690, 0b1010),
        Time(0b010, 720, 780, 0b1011),
    ]
    return instance, Timetable.of(instance, times, [0, 1, 1, -1], [[], ["Ada"], ["Bashir"], []])


@pytest.fixture
def university():
    """As ITC 2019 has it: student 7 has two classes that overlap, and class 3 is on a Saturday."""
    times = [
        Time(0b00101, 450, 500, 2**40 - 2),
        Time(0b00001, 480, 555, 2**40 - 2),
        Time(0b100000, 1140, 1200, 2**39),
    ]
    events = [
        Event(str(n), course=f"1{n}", times=[(time, n)], rooms=[(str(n), 0)])
        for n, time in enumerate(times, 1)
    ]
    members = [["7"], ["7", "8"], []]
    courses = [
        Course(e.course, [Configuration("1", [Part("1", [Group(e.name, [e.name], 5)])])], takers)
        for e, takers in zip(events, members, strict=True)
    ]
    rooms = [Room(name, 10) for name in "123"]
    scoring = Scoring(2, 1, 1, 5)
    instance = Instance(events, rooms, week=week_of(7), weeks=40, courses=courses, scoring=scoring)
    return instance, Timetable.of(instance, times, [0, 1, 2], members)
