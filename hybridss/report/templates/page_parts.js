// Small pieces of every view. Names reach the document only as text, never as markup.

function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child) element.append(child);
  return element;
}

function address(view, name, week) {
  if (name === undefined) return `#${view}`;
  return `#${new URLSearchParams(week ? [[view, name], ["week", week]] : [[view, name]])}`;
}

function link(thing, ...content) {
  return make("a", { href: address(thing.kind, thing.name) }, content.length ? content : labelOf(thing));
}

function joined(parts, separator = " · ") {
  const present = parts.filter((part) => part && part.length !== 0);
  return present.flatMap((part, n) => (n ? [separator, part] : [part]));
}

function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

function clock(minutes) {
  return [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");
}

function hours({ start, end }) {
  return `${clock(start)}–${clock(end)}`;
}

function when(time) {
  return time ? `${time.days.map((day) => days[day]).join("+")} ${hours(time)}` : "Unplaced";
}

function whenSlot(slot) {
  return when({ ...slots[slot], days: [slots[slot].day] });
}

function amount(points) {
  return points.toLocaleString("en", { maximumFractionDigits: 1 });
}

function badge(rule) {
  return make("b", { class: `rule ${/^H\d/.test(rule) ? "hard" : "soft"}`, title: rules[rule] }, rule);
}

function button(label, action) {
  const element = make("button", { type: "button" }, label);
  element.addEventListener("click", action);
  return element;
}

function heading(title, { above, below, actions } = {}) {
  return make("div", { class: "heading" },
    make("div", {},
      above && make("p", { class: "kind" }, above),
      make("h2", { tabindex: -1 }, title),
      below && make("p", {}, below)),
    actions && make("div", { class: "actions" }, actions));
}

function weekPicker(view, name, chosen) {
  const choice = (week, label) => make("a", {
    id: `week-${week ?? "all"}`,
    href: address(view, name, week),
    ...(week === chosen && { "aria-current": "true" }),
  }, label);
  return weekCount > 1 && make("p", { class: "weeks", role: "group", "aria-label": "Weeks" },
    choice(undefined, "All weeks"), termWeeks.map((week) => choice(week, String(week))));
}

function panel(title, ...content) {
  return make("section", { class: "panel" }, make("h3", {}, title), content);
}

// Fills `holder` a batch at a time, so that no view grows with the campus. Returns the control.
function batches(holder, items, size, draw) {
  let shown = 0;
  const status = make("span", {});
  const more = button("Show more", () => {
    const first = showMore();
    first.querySelector("a, h2")?.focus();
  });
  const control = make("p", { class: "more" }, status, more);
  function showMore() {
    const batch = items.slice(shown, shown + Math.max(size, shown)).map((item) => draw(item));
    for (const element of batch) holder.append(element);
    shown += batch.length;
    status.textContent = `${shown.toLocaleString("en")} of ${items.length.toLocaleString("en")}`;
    control.hidden = shown === items.length;
    return batch[0];
  }
  showMore();
  return control;
}

function list(style, items, size, draw) {
  const holder = make("ul", { class: style });
  return [holder, batches(holder, items, size, (item) => make("li", {}, draw(item)))];
}

function linksTo(things, most) {
  const links = things.slice(0, most).map((thing) => link(thing));
  if (things.length > most) links.push(`and ${things.length - most} more`);
  // A name and its comma go to the next line together.
  return joined(links.map((each, n) => make("span", { class: "whole" }, each, n < links.length - 1 && ",")), " ");
}

function violationList(found) {
  return list("lines", found, 50, ({ rule, message, events, students, slot }) => [
    badge(rule),
    ` ${message}`,
    make("small", {}, joined([
      slot !== null && whenSlot(slot),
      linksTo(events, 30),
      students?.length && [students.length > 1 ? "students " : "student ", linksTo(students, 30)],
    ])),
  ]);
}

function headCount({ size, limit }) {
  return limit === null ? counted(size, "student") : `${size} of ${counted(limit, "place")}`;
}

function factsOf(thing) {
  if (thing.kind === "event") {
    return [thing.title, when(thing.time), thing.weeks, thing.room && labelOf(thing.room)];
  }
  return [
    titleOf(thing),
    thing.building,
    thing.kind === "room" && counted(thing.capacity, "seat"),
    thing.kind === "cohort" && counted(thing.size, "student"),
    thing.kind === "group" && headCount(thing.events[0]),
    thing.features?.join(", "),
    counted(thing.events.length, "event"),
  ];
}

function penaltyOf(thing) {
  const total = pointsOf(thing).reduce((sum, [, points]) => sum + points, 0);
  return total && `penalty ${amount(total)}`;
}
