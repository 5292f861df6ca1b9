// The week of one room, lecturer, cohort, course, group, event or student.

const campusName = document.title;

function sheet(thing, chosen, { actions, picker } = {}) {
  const found = new Set(thing.events.flatMap((event) => event.violations));
  const broken = [...found].filter((violation) => concerns(violation, thing));
  const charges = chargesOf(thing).sort((one, other) => one.slot - other.slot);
  const usualWeeks = chosen ? "" : usualWeeksOf(thing);
  const shown = { thing, chosen, usualWeeks, charges, broken: new Set(broken) };
  const facts = [...factsOf(thing), usualWeeks && thing.kind !== "event" && `${usualWeeks} unless noted`];
  return make("article", { class: "sheet" },
    heading(labelOf(thing), {
      above: [make("span", { class: "campus" }, `${campusName} · `), thing.kind, chosen && ` · week ${chosen}`],
      below: joined(facts),
      actions,
    }),
    picker,
    week(shown),
    broken.length && panel("Violations", violationList(broken)),
    bill(thing, charges));
}

// Few of ITC 2019's classes meet in every week, so the commonest weeks are said once.
function usualWeeksOf(thing) {
  if (!isItc || thing.kind === "event") return "";
  const alike = [...groupBy(thing.events.filter((event) => event.time), (event) => event.weeks)];
  const [weeks, held] = alike.sort((one, other) => other[1].length - one[1].length)[0] ?? ["", []];
  return 2 * held.length > thing.events.length ? weeks : "";
}

function bill(thing, charges) {
  const lines = charges.length
    ? charges.map(({ rule, time }) => [badge(rule), ` ${when(time)}: ${rules[rule]}`])
    : pointsOf(thing).map(([rule, points]) => [badge(rule), ` ${rules[rule]} (${amount(points)})`]);
  return penaltyOf(thing) && make("div", { class: "paid" },
    panel(capital(penaltyOf(thing)), list("lines", lines, 50, (line) => line)));
}

function week(shown) {
  const { thing, chosen } = shown;
  const { shownDays, periods } = axisOf(thing.events.filter((event) => event.time));
  const held = thing.events.filter((event) => meetsIn(event, chosen));
  const columns = shownDays.map((day) => {
    const open = periods.filter((slot) => slot.day === day);
    const blocks = blocksOf(held.filter((event) => event.time.days.includes(day)));
    return { day, open, blocks, closed: closedOn(thing, day, open, chosen) };
  });

  // The grid has a line wherever anything starts or ends, and a row grows to hold its text.
  const spans = columns.flatMap(({ open, blocks, closed }) => [...open, ...blocks, ...closed]);
  const lines = [...new Set(spans.flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  const line = (time) => lines.indexOf(time) + 2;
  const area = ({ start, end }, column) => `grid-area: ${line(start)} / ${column + 2} / ${line(end)}`;
  const shares = lines.slice(1).map((end, n) => {
    const taught = periods.some((slot) => overlap(slot, { start: lines[n], end }));
    return Math.min((end - lines[n]) / HOUR, taught ? 1.5 : 0.3);
  });
  const rows = shares.map((share) => `minmax(calc(var(--hour) * ${share.toFixed(3)}), auto)`);
  const widths = columns.map(({ blocks }) => (
    `minmax(0, ${1 + Math.max(0, ...blocks.map((block) => block.lanes - 1)) * 0.4}fr)`));

  const ends = new Map(periods.map((slot) => [slot.start, slot.end]));
  const starts = [...ends.keys()].sort((a, b) => a - b);
  const sameHoursDaily = periods.every(({ start, end }) => ends.get(start) === end)
    && starts.every((start, n) => !(ends.get(start) > starts[n + 1]));
  const ticks = starts.map((start, n) => make("div", {
    class: "tick", "aria-hidden": true, style: `grid-row: ${line(start)} / ${line(starts[n + 1] ?? lines.at(-1))}`,
  }, clock(start), sameHoursDaily && !ends.has(ends.get(start)) && !isItc && make("small", {}, clock(ends.get(start)))));

  function block({ start, end, events: within, lane, lanes, wide }, day, column) {
    const onAxis = sameHoursDaily && !isItc && ends.get(start) === end;
    return make("div", {
      class: `block${wide < lanes ? " narrow" : ""}${within.length > 1 ? " stack" : ""}`,
      style: `${area({ start, end }, column)}; --lane: ${lane}; --lanes: ${lanes}; --wide: ${wide}`,
    }, within.map((event) => card(event, day, shown, onAxis && hours(event.time) === hours({ start, end }))));
  }

  return make("div", {
    class: "week",
    style: `--hours: ${shares.reduce((sum, share) => sum + share).toFixed(2)};
      grid-template: auto ${rows.join(" ")} / 3.6rem ${widths.join(" ")}`,
  },
  ticks,
  columns.map(({ day, open, blocks, closed }, column) => make("section", { class: "day" },
    make("h3", { style: `grid-column: ${column + 2}` }, days[day]),
    open.map((slot) => make("div", { class: "slot", style: area(slot, column) })),
    closed.map((span) => make("div", { class: "away shut", style: area(span, column) },
      span.end - span.start >= HOUR / 2 && "unavailable")),
    blocks.map((each) => block(each, day, column)),
    !blocks.length && make("p", { class: "free" }, "No classes"))));
}

function card(event, day, { thing: owner, chosen, usualWeeks, charges, broken }, timeIsOnAxis) {
  const breached = new Set(event.violations.filter((one) => broken.has(one)).map((one) => one.rule));
  const charged = charges.filter(({ time }) => time.days[0] === day && time.start === event.time.start);
  const weeks = !chosen && event.weeks !== usualWeeks && (event.weeks || "every week");
  const [name, ...about] = captionOf(event, owner);
  return make("div", { class: `card${breached.size ? " broken" : ""}`, style: `--hue: ${event.hue}` },
    make("strong", {}, link(event, name)),
    [...breached, ...charged.map((charge) => charge.rule)].map((rule) => [" ", badge(rule)]),
    about.map((text) => text && [" ", make("span", {}, text)]),
    event.title && make("p", {}, event.title),
    make("p", timeIsOnAxis ? { class: "implied" } : {}, make("time", {}, hours(event.time))),
    weeks && make("p", { class: "term" }, weeks),
    make("p", {}, joined(detailsOf(event, owner))));
}

// An event whose name and title don't give its course away is headed by the course.
function captionOf(event, owner) {
  const codes = event.courses.map(labelOf);
  if (isItc) return owner.kind === "course" || !codes.length ? [`Class ${event.name}`] : [codes[0], `class\u00a0${event.name}`];
  const isTelling = event.title || owner.kind === "course" || !codes.length
    || codes.some((code) => event.name.includes(code));
  return isTelling ? [event.name] : [codes.join(", "), event.name];
}

function detailsOf(event, owner) {
  const others = (things) => things.filter((thing) => thing !== owner);
  const isOwn = ["event", "group"].includes(owner.kind);
  const { room, group, size } = event;
  return [
    group && group !== owner && !event.title.includes(group.short) && link(group, group.short),
    room ? linksTo(others([room]), 1) : "no room",
    linksTo(others(event.lecturers), 5),
    isOwn && !isItc && linksTo(event.courses, 5),
    !["student", "cohort"].includes(owner.kind) && linksTo(event.cohorts, event.cohorts.length > 3 ? 2 : 3),
    (isOwn || owner.kind === "room") && room && size && `${size}\u00a0of\u00a0${room.capacity}\u00a0seats`,
  ];
}

// What A4 and Letter both leave for a grid under its heading, in pixels.
const PAPER_HEIGHT = 610;

addEventListener("beforeprint", () => {
  const grids = [...document.querySelectorAll(".week")];
  document.documentElement.classList.toggle("paper", grids.length > 0);
  // A phone's agenda says nothing of the grid's height.
  const heights = grids.map((grid) => (getComputedStyle(grid).display === "grid" ? grid.offsetHeight : 0));
  grids.forEach((grid, n) => {
    grid.style.setProperty("--fit", Math.max(0.5, Math.min(1, PAPER_HEIGHT / heights[n])));
  });
});

addEventListener("afterprint", () => document.documentElement.classList.remove("paper"));
