// The embedded data, with numbers resolved into references and an index for each kind of thing.

const data = JSON.parse(document.getElementById("data").textContent);
const { rules, isItc, days, weekCount, slots, events, violations } = data;
const times = data.times.map(([days, start, end, weeks]) => ({ days, start, end, weeks }));
const termWeeks = Array.from({ length: weekCount }, (_, n) => n + 1);
const eventsOf = (numbers) => numbers.map((n) => events[n]);

const courses = [...new Set(events.flatMap((event) => event.courses))];
const kinds = new Map([
  kindOf("room", "Rooms", data.rooms.map(ownerFrom)),
  kindOf("lecturer", "Lecturers", data.lecturers.map(ownerFrom)),
  kindOf("cohort", "Cohorts", data.cohorts.map(ownerFrom)),
  kindOf("course", "Courses", courses.map((name) => ({ name, events: [] }))),
  kindOf("group", "Groups", data.groups.map(groupFrom)),
  kindOf("event", "Events", events),
  kindOf("student", "Students", data.students.map(studentFrom)),
]);
const rooms = kinds.get("room").things;

function kindOf(key, label, things) {
  for (const thing of things) thing.kind = key;
  let byName, sorted;
  const order = new Intl.Collator(undefined, { numeric: true }).compare;
  // Both are left until needed: the overview should not wait for 200,000 students to be sorted.
  return [key, {
    key,
    label,
    things,
    named: (name) => (byName ??= new Map(things.map((thing) => [thing.name, thing]))).get(name),
    sorted: () => (sorted ??= [...things].sort((one, other) => order(one.name, other.name))),
  }];
}

function ownerFrom(owner) {
  return { ...owner, events: eventsOf(owner.events ?? []), closed: owner.closed.map((n) => times[n]) };
}

function groupFrom({ course, part, group, limit, events: numbers }) {
  const short = [part, /^\w{1,2}$/.test(group) && !part ? `group ${group}` : group].join(" ").trim();
  return { name: `${course}, ${short}`, short, limit, events: eventsOf(numbers) };
}

function studentFrom([name, numbers, bill]) {
  return { name, events: eventsOf(numbers), bill };
}

// What a person pays for each rule.
function pointsOf(thing) {
  return Object.entries(thing.bill?.[0] ?? {}).filter(([, points]) => points);
}

// The slots that are paid for, where the validator names them.
function chargesOf(thing) {
  const [, charged, where] = thing.bill ?? [];
  return (charged?.match(/S\d/g) ?? []).map((rule, n) => {
    const { day, start, end } = slots[where[n]];
    return { rule, slot: where[n], time: { days: [day], start, end } };
  });
}

events.forEach((event, number) => {
  event.courses = event.courses.map(kinds.get("course").named);
  event.time = times[event.time];
  event.room = rooms[event.room];
  event.lecturers = event.lecturers.map((n) => kinds.get("lecturer").things[n]);
  event.cohorts = [];
  event.events = [event];
  event.violations = [];
  // Steps of a golden section keep neighbours apart, and red is left for violations.
  event.hue = 40 + ((number * 106.9) % 280);
  if (event.courses.length) event.hue = event.courses[0].hue ??= event.hue;
  for (const owner of [...event.courses, event.room, ...event.lecturers]) owner?.events.push(event);
});

for (const cohort of kinds.get("cohort").things) {
  for (const event of cohort.events) event.cohorts.push(cohort);
}

for (const group of kinds.get("group").things) {
  for (const event of group.events) event.group = group;
}

for (const violation of violations) {
  violation.events = eventsOf(violation.events);
  violation.students &&= violation.students.map((n) => kinds.get("student").things[n]);
  for (const event of violation.events) event.violations.push(violation);
}

// Other students' clashes are no part of a student's own week.
function concerns(violation, thing) {
  return thing.kind !== "student" || !violation.students || violation.students.includes(thing);
}

// A week is a number from 1, and none stands for them all.
function meetsIn(event, week) {
  return Boolean(event.time) && (!week || event.time.weeks.includes(week));
}

function overlap(one, other) {
  return one.start < other.end && other.start < one.end;
}

// ITC 2019 gives only numbers, which say little alone.
function labelOf(thing) {
  if (!isItc) return thing.name;
  if (thing.kind !== "event") return `${capital(thing.kind)} ${thing.name}`;
  return thing.courses.length
    ? `${labelOf(thing.courses[0])}, class ${thing.name}`
    : `Class ${thing.name}`;
}

function capital(text) {
  return text[0].toUpperCase() + text.slice(1);
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key).push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

function plain(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

// Those with every word of the query, whatever the case or accents. An exact name comes first.
function matches(kind, query) {
  const words = plain(query).trim().split(/\s+/);
  const found = kind.sorted().filter((thing) => {
    thing.plain ??= plain(`${labelOf(thing)} ${titleOf(thing)}`);
    return words.every((word) => thing.plain.includes(word));
  });
  const exact = kind.named(query.trim());
  return exact ? [exact, ...found.filter((thing) => thing !== exact)] : found;
}

// A course takes the words that its events' titles start with: "Optics" from "Optics, lab 1".
function titleOf(thing) {
  if (!["course", "group"].includes(thing.kind)) return thing.title ?? "";
  const [first, ...others] = thing.events.map((event) => event.title.match(/[,:]|\s*[^\s,:]+/g) ?? []);
  const end = first.findIndex((word, n) => others.some((words) => words[n] !== word));
  return (end < 0 ? first : first.slice(0, end)).join("").replace(/[\s,:–-]+$/, "");
}
