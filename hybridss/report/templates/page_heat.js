// The heat map: a row a room, a column a slot, darker where more of the seats are taken.

const SHADES = [
  ["idle", "free"],
  ["fill1", "up to 25% of seats"],
  ["fill2", "up to 50%"],
  ["fill3", "up to 75%"],
  ["fill4", "up to 100%"],
  ["shut", "unavailable"],
  ["fault", "! a violation"],
];

function roomUse(week) {
  const { periods } = axisOf(events.filter((event) => event.time));
  const body = make("tbody", {});
  const weeks = week ? [week] : termWeeks;
  const more = batches(body, rooms, Math.ceil(6000 / periods.length), (room) => heatRow(room, periods, weeks));
  const head = make("thead", {},
    make("tr", {},
      make("th", { rowspan: 2, scope: "col", class: "corner" }, "Room and seats"),
      [...groupBy(periods, (slot) => slot.day)].map(([day, held]) => make("th", { colspan: held.length }, days[day])),
      make("th", { rowspan: 2, scope: "col", class: "total" }, "In use")),
    make("tr", {}, periods.map((slot, n) => make("th", {
      class: `hour${dawn(periods, n)}`, scope: "col", "aria-label": whenSlot(slots.indexOf(slot)),
    }, clock(slot.start).slice(0, 2)))));
  const table = make("table", { class: `heat${periods.length > 55 ? " dense" : ""}` }, head, body);
  return [
    heading(week ? `Room use in week ${week}` : "Room use", {
      below: "How full each room is through the week, and the share of its open slots in use.",
      actions: button("Print", () => print()),
    }),
    weekPicker("use", "", week),
    make("section", { class: "panel" },
      make("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": "Heat map" }, table),
      make("ul", { class: "legend" },
        SHADES.map(([shade, label]) => make("li", {}, make("i", { class: shade }), label))),
      more),
  ];
}

function dawn(periods, n) {
  return periods[n].day === periods[n - 1]?.day ? "" : " dawn";
}

function heatRow(room, periods, weeks) {
  const held = room.events.filter((event) => weeks.some((week) => meetsIn(event, week)));
  let open = 0, used = 0;
  const cells = periods.map((slot, n) => {
    const during = (time) => time.days.includes(slot.day) && overlap(time, slot);
    const here = held.filter((event) => during(event.time));
    const closures = room.closed.filter(during);
    const openWeeks = weeks.filter((week) => !closures.some((time) => time.weeks.includes(week)));
    open += openWeeks.length;
    used += openWeeks.filter((week) => here.some((event) => meetsIn(event, week))).length;
    return here.length
      ? heatCell(room, here, dawn(periods, n))
      : make("td", { class: (openWeeks.length ? "idle" : "shut") + dawn(periods, n) });
  });
  return make("tr", {},
    make("th", { scope: "row" }, link(room), " ", make("small", {}, String(room.capacity))),
    cells,
    make("td", { class: "total" }, open ? `${Math.round((100 * used) / open)}%` : "shut"));
}

// Of several events that touch a slot, the largest gives the shade.
function heatCell(room, here, edge) {
  const largest = here.reduce((most, event) => (event.size > most.size ? event : most));
  const quarter = Math.min(4, Math.ceil((4 * largest.size) / room.capacity) || 1);
  const broken = here.some((event) => event.violations.length);
  const lines = here.map((event) => `${when(event.time)}: ${labelOf(event)}, ${event.size} of ${room.capacity} seats`);
  // Tab goes from room to room; each room's week has the same links.
  return make("td", { class: (broken ? "fault" : `fill${quarter}`) + edge },
    make("a", { href: address("event", largest.name), tabindex: -1, title: lines.join("\n") }, broken && "!"));
}
