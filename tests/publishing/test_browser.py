"""The page as a reader meets it, in headless Chromium."""

import re
from dataclasses import replace
from itertools import combinations
from urllib.parse import urlencode

import hybridss
from hybridss import Event, Instance, Room, Timetable, Week, Weights
from hybridss.model import Time

GO = """address => new Promise(done => {
    addEventListener("hashchange", () => done(), {once: true});
    location.hash = address;
})"""


def go(page, address):
    page.evaluate(GO, address)


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_the_figures_are_the_validators(visit, campus, broken):
    campus = replace(campus, weights=Weights(5, 3, 2))
    verdict = hybridss.validate(campus, broken)
    page = visit(campus, broken)
    assert texts(page, "#penalty") == [str(verdict.penalty)] == ["21"]
    assert texts(page, "#distance") == [str(verdict.distance_to_feasibility)]
    assert texts(page, "#hard tbody td") == [str(count) for count in verdict.hard.values()]
    assert texts(page, "#soft tbody td") == ["3", "5", "15", "0", "3", "0", "3", "2", "6"]
    assert texts(page, "#worst-student tbody td:last-child") == ["7", "7", "7"]


def test_each_kind_of_week_has_its_own_events(visit, campus, feasible):
    page = visit(campus, feasible)
    for address, events in {
        "room=Hall+A": ["ALG-1", "ALG-2", "BIO-2"],
        "room=Attic": [],
        "lecturer=Franklin": ["BIO-1", "BIO-2"],
        "course=ALG": ["ALG-1", "ALG-2"],
        "event=BIO-2": ["BIO-2"],
        "student=Ada": ["ALG-1", "ALG-2", "BIO-1"],
    }.items():
        go(page, address)
        assert texts(page, ".card strong") == events
    assert texts(page, ".card:has(.soft) strong") == ["BIO-1"]
    assert texts(page, ".lines li") == ["S2 Mon 11:00\u201312:00: more than two classes in a row"]
    go(page, "room=Cellar")
    assert texts(page, "#view h2") == ["Not found"]


def test_an_event_is_drawn_under_its_day_and_beside_its_time(visit, campus, feasible):
    page = visit(campus, feasible, "event=BIO-2")
    slot = page.locator(".block").bounding_box()
    assert slot["x"] == page.get_by_role("heading", name="Wednesday").bounding_box()["x"]
    assert slot["y"] == page.locator(".tick", has_text="11:00").bounding_box()["y"]
    assert texts(page, ".card time") == ["11:00\u201312:30"]
    assert texts(page, ".names a") == ["Chloé"]


def test_the_heat_map_shows_seats_taken_and_shut_slots(visit, campus, feasible):
    page = visit(campus, feasible, "use")
    shades = page.locator(".heat tbody td").evaluate_all("all => all.map(td => td.classList[0])")
    assert shades[:7] == ["fill1", "fill1", "idle", "idle", "idle", "fill1", "total"]
    assert shades[7:14] == ["idle", "idle", "fill4", "idle", "idle", "shut", "total"]
    assert texts(page, "td.total") == ["50%", "20%", "0%"]


def test_violations_are_listed_and_marked(visit, campus, broken):
    page = visit(campus, broken, "violations")
    assert sorted(set(texts(page, "#view .rule"))) == ["H1", "H2", "H3", "H4", "H5", "H6"]
    go(page, "violations=H6")
    assert texts(page, ".lines a") == ["BIO-2"]
    go(page, "room=Attic")
    assert texts(page, ".card.broken .rule") == ["H1", "H2"]
    go(page, "student=Chloé")  # the clash is Ada's
    assert texts(page, ".card.broken .hard") == ["H2"]
    go(page, "use")
    assert texts(page, "td.fault") == ["!", "!"]


def test_a_course_is_found_by_what_its_titles_share(visit):
    events = [Event(kind, course="P1", title=f"Wave optics, {kind}") for kind in ("lab", "talk")]
    page = visit(Instance(events, [Room("r", 1)]), Timetable([0, 1], [0, 0]), "search=OPTICS+wave")
    assert texts(page, ".found strong") == ["P1", "lab", "talk"]
    assert texts(page, ".found small")[0] == "Wave optics · 2 events"


def test_it_works_by_keyboard_and_keeps_history(visit, campus, feasible):
    page = visit(campus, feasible)
    page.keyboard.type("/chloe")
    assert texts(page, ".found strong") == ["Chloé"]
    page.keyboard.press("Enter")
    page.wait_for_selector(".sheet h2:focus")
    assert page.url.endswith("#student=Chlo%C3%A9")
    page.keyboard.press("Tab")
    for name in ("Bashir", "Ada"):  # the focus stays on Previous
        page.keyboard.press("Enter")
        page.wait_for_selector(f"h2:text-is('{name}')")
    for _ in range(3):
        page.go_back()
    page.wait_for_selector(".found")
    assert page.input_value("#search") == "chloe"
    page.keyboard.type("/")
    page.keyboard.press("ArrowDown")
    assert texts(page, "a:focus strong") == ["Chloé"]


def test_awkward_names_stay_text_and_have_links(visit, awkward):
    instance, timetable = awkward
    page = visit(instance, timetable)
    assert texts(page, "h1") == ["<i>campus</i> timetable"]
    for name, address in page.locator("#worst-student a").evaluate_all(
        "all => all.map(a => [a.textContent, a.hash])"
    ):
        go(page, address)
        assert texts(page, "#view h2") == [name]
    for room in instance.rooms:
        go(page, urlencode({"room": room.name}))
        assert texts(page, "#view h2, .card a") == [room.name] * 3
    for kind in ("room", "lecturer", "student"):
        go(page, kind)
        assert sorted(texts(page, ".directory strong")) == sorted(instance.students)
    go(page, "course")
    codes = [code for name in instance.students for code in name.split(";")]
    assert sorted(texts(page, ".directory strong")) == sorted(codes)
    assert page.locator("img").count() == 0


def test_without_students_the_rest_still_works(visit, campus, broken):
    page = visit(campus, broken, "violations=H1", students=False)
    assert "Students" not in texts(page, "nav a")
    assert "2 students have two or more of these events at once" in texts(page, ".lines li")[0]
    go(page, "search=ada")
    assert texts(page, "#announcer") == ["Nothing found"]


def test_a_phone_gets_an_agenda_and_never_scrolls_sideways(visit, awkward):
    page = visit(*awkward, "room=007")
    page.set_viewport_size({"width": 340, "height": 700})
    assert page.locator(".card:visible").count() == 1
    for address in ("overview", "use", "student", "all=room", "search=李"):
        go(page, address)
        assert page.evaluate("document.documentElement.scrollWidth") <= 340, address


def test_each_week_prints_on_one_sheet(visit, campus, feasible):
    page = visit(campus, feasible, "all=room")
    assert sheets_printed(page) == 3


def test_long_lists_come_in_batches(visit):
    instance = Instance([Event("talk", [f"s{n}" for n in range(1000)])], [Room("hall", 1000)])
    page = visit(instance, Timetable([0], [0]), "student")
    assert texts(page, ".directory strong") == [f"s{n}" for n in range(120)]
    page.get_by_text("Show more").click()
    assert texts(page, ".more span, a:focus strong") == ["s120", "240 of 1,000"]


def boxes(page, selector):
    return [each.bounding_box() for each in page.locator(selector).all()]


def sheets_printed(page):
    return len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True)))


def test_a_long_event_spans_its_hours_on_each_of_its_days(visit, faculty):
    page = visit(*faculty, "room=Hall")
    days, ticks = boxes(page, ".day h3"), boxes(page, ".tick")
    assert [(box["x"], box["y"], box["y"] + box["height"]) for box in boxes(page, ".block")] == [
        (days[day]["x"], ticks[0]["y"], ticks[2]["y"]) for day in (0, 2)
    ]
    assert "32\xa0of\xa040\xa0seats" in texts(page, ".card")[0]


def test_alternate_weeks_stand_side_by_side_and_one_week_can_be_chosen(visit, faculty):
    page = visit(*faculty, "room=Lab")
    odd, even = boxes(page, ".block")
    assert odd["y"] == even["y"]
    assert odd["x"] + odd["width"] <= even["x"] + 0.1
    assert texts(page, ".card .term") == ["odd weeks", "even weeks"]
    assert texts(page, ".away") == []
    page.click("#week-2")
    page.wait_for_selector("#week-2[aria-current]:focus")
    assert texts(page, ".card strong, .away") == ["unavailable", "PHY-B"]
    assert page.get_attribute("#previous", "href") == "#room=Hall&week=2"


def test_each_person_has_their_own_groups_and_events(visit, faculty):
    page = visit(*faculty)
    for address, events in {
        "student=Ada": ["lecture", "PHY-A", "lecture"],
        "cohort=Year+1": ["lecture", "webinar", "lecture"],
        "cohort=Year+1&week=3": ["lecture", "lecture"],
        "course=ENG": ["lecture", "lecture"],
        "lecturer=Meitner": ["lecture", "webinar", "lecture"],
    }.items():
        go(page, address)
        assert page.locator(".card strong a").evaluate_all("all => all.map(a => a.hash)") == [
            f"#event={name}" for name in events
        ]
    assert "weeks 1\u20132, 4no room" in texts(page, ".card")[1]
    go(page, "course=PHY")
    assert texts(page, ".directory strong") == ["PHY, lab A", "PHY, lab B"]
    go(page, "group=PHY,+lab+B")
    assert texts(page, ".names a") == ["Bashir"]
    assert "1 of 2 places" in texts(page, "#view .heading")[0]


def test_each_rule_shows_its_points_and_who_pays_them(visit, faculty):
    page = visit(*faculty)
    # Single classes a week: 2.75 for each of 30, and 2.5 for each of 2. Meitner's third day: 0.75.
    assert texts(page, "#soft tbody td") == ["175", "6"]
    assert texts(page, "#penalty") == ["181"]
    assert texts(page, "#soft small") == [
        "Most from Year 1 (165), Ada (5), Bashir (5)",
        "Most from Meitner (6)",
    ]
    go(page, "lecturer=Meitner")
    assert texts(page, ".paid li") == ["days a week classes on too many days of the week (6)"]


def test_the_heat_map_counts_each_week(visit, faculty):
    page = visit(*faculty, "use")
    assert texts(page, "td.total") == ["33%", "17%"]
    go(page, "use=&week=2")
    assert texts(page, "td.total") == ["33%", "20%"]


def test_an_itc2019_week_is_cropped_and_names_classes_by_their_courses(visit, university):
    page = visit(*university, "student=7")
    assert texts(page, "#view h2") == ["Student 7"]
    assert texts(page, ".day h3") == ["Mon", "Wed"]
    assert texts(page, ".tick") == [f"{hour:02}:00" for hour in range(7, 17)]
    assert texts(page, ".card")[1] == "Course 12 class\xa0208:00\u201309:15Room 2"
    assert "weeks 2\u201340 unless noted" in texts(page, "#view .heading")[0]
    assert texts(page, ".paid h3") == ["Penalty 5"]
    go(page, "room=3&week=40")
    assert texts(page, ".day:has(.card) h3") == ["Sat"]
    go(page, "room=3&week=8")
    assert texts(page, ".card") == []
    go(page, "search=course+13+class")
    assert texts(page, ".found strong") == ["Course 13, class 3"]


def test_a_crowded_week_hides_nothing_and_still_prints_on_one_sheet(visit):
    times = [Time(n % 31 + 1, 540 + 25 * n, 600 + 30 * n, 1 + n % 3) for n in range(18)]
    events = [Event(f"e{n}", periods=2, title="A title of some length") for n in range(18)]
    instance = Instance(events, [Room("r", 1)], week=Week.regular(5, 12), weeks=2)
    page = visit(instance, Timetable.of(instance, times, [0] * 18), "room=r")
    cards = boxes(page, ".card")
    assert len(cards) == sum(time.days.bit_count() for time in times)
    for one, other in combinations(cards, 2):
        assert any(
            a[at] + a[size] <= b[at] + 0.1
            for a, b in ((one, other), (other, one))
            for at, size in (("x", "width"), ("y", "height"))
        )
    page.add_style_tag(content=".panel { display: none }")  # its violations are many
    assert sheets_printed(page) == 1
