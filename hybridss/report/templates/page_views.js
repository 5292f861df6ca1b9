// Shows the view that the address names, such as #room=Hall+A, and runs the search box.

const view = document.getElementById("view");
const overview = document.getElementById("overview-panels");
const search = document.getElementById("search");
const pageTitle = document.title;

function directory(things, size) {
  return list("directory", things, size, (thing) => link(
    thing, make("strong", {}, labelOf(thing)),
    make("small", {}, joined([...factsOf(thing), penaltyOf(thing)]))));
}

function everyOne(kind) {
  return [
    heading(kind.label, {
      below: counted(kind.things.length, kind.key),
      actions: make("a", { href: address("all", kind.key) }, "All weeks, to print"),
    }),
    directory(kind.sorted(), 120),
  ];
}

function oneWeek(kind, thing, week) {
  const sorted = kind.sorted();
  const place = sorted.indexOf(thing);
  const step = (to, label) => to && make("a", {
    id: label.toLowerCase(), href: address(to.kind, to.name, week),
  }, label);
  const actions = [
    step(sorted[place - 1], "Previous"),
    step(sorted[place + 1], "Next"),
    button("Print", () => print()),
  ];
  const groups = kind.key === "course" && new Set(thing.events.map((event) => event.group).filter(Boolean));
  return [
    sheet(thing, week, { actions, picker: weekPicker(kind.key, thing.name, week) }),
    groups.size && panel("Groups", directory([...groups], 120)),
    ["event", "group"].includes(kind.key) && ["cohort", "student"].map((key) => register(key, thing)),
  ];
}

function register(key, thing) {
  const enrolled = kinds.get(key).sorted().filter((who) => who.events.includes(thing.events[0]));
  return enrolled.length && panel(counted(enrolled.length, key), list("names", enrolled, 200, link));
}

function allWeeks(kind, week) {
  const sheets = make("div", {});
  const more = batches(sheets, kind.sorted(), 50, (thing) => sheet(thing, week));
  const actions = make("div", { class: "actions" }, button("Print those shown", () => print()));
  return [make("div", { class: "toolbar" }, actions, more), weekPicker("all", kind.key, week), sheets];
}

function searchResults(query) {
  const found = [...kinds.values()].map((kind) => [kind, matches(kind, query)]);
  const exact = ([kind]) => Number(Boolean(kind.named(query.trim())));
  const groups = found.filter(([, things]) => things.length).sort((a, b) => exact(b) - exact(a));
  const total = groups.reduce((sum, [, things]) => sum + things.length, 0);
  const outcome = total ? counted(total, "result") : "Nothing found";
  document.getElementById("announcer").textContent = outcome;
  return [
    heading("Search", { below: `${outcome} for “${query}”` }),
    groups.map(([kind, things]) => make("section", { class: "found" },
      make("h3", {}, kind.label), directory(things, 20))),
  ];
}

function violationsByRule(only) {
  const groups = [...groupBy(violations, (violation) => violation.rule)];
  return [
    heading("Violations", { below: groups.length ? "Each breach of a hard rule." : "There are none." }),
    groups.filter(([rule]) => !only || rule === only)
      .map(([rule, found]) => panel(`${rule}: ${rules[rule]}`, violationList(found))),
  ];
}

// Returns nothing for the overview, which is already in the document.
function contentFor(key, name, week) {
  if (key === "search" && name.trim()) return searchResults(name);
  if (key === "use") return roomUse(week);
  if (key === "violations") return violationsByRule(name);
  if (key === "all" && kinds.has(name)) return allWeeks(kinds.get(name), week);
  const kind = kinds.get(key);
  if (!kind) return undefined;
  if (!name) return everyOne(kind);
  const thing = kind.named(name);
  return thing
    ? oneWeek(kind, thing, week)
    : heading("Not found", { below: `This page has no ${key} called “${name}”.` });
}

function show() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const [[key, name] = ["", ""]] = asked;
  const content = contentFor(key, name, termWeeks.find((week) => week === Number(asked.get("week"))));
  overview.hidden = Boolean(content);
  view.replaceChildren(make("div", {}, content));
  const typed = key === "search" ? name : "";
  if (search.value !== typed) search.value = typed;
  const current = address(content ? (key === "all" ? name : key) : "overview");
  for (const tab of document.querySelectorAll("nav a")) {
    tab.ariaCurrent = tab.hash === current ? "page" : null;
  }
  const title = view.querySelector("h2")?.textContent;
  document.title = joined([key === "all" ? kinds.get(name)?.label : title, pageTitle]).join("");
}

function focusContent() {
  document.querySelector("main h2")?.focus({ preventScroll: true });
}

addEventListener("hashchange", () => {
  const { id } = document.activeElement;
  show();
  // Previous, Next and the weeks keep the focus, so that the keyboard can leaf through them.
  const again = /^(previous|next|week-)/.test(id) && document.getElementById(id);
  if (again) again.focus();
  else focusContent();
  scrollTo(0, 0);
});

// One search is one step in the history, however many keys it took.
search.addEventListener("input", () => {
  const step = location.hash.startsWith("#search=") ? "replaceState" : "pushState";
  history[step](null, "", address("search", search.value));
  show();
});

const firstResult = () => view.querySelector(".found a");

document.getElementById("finder").addEventListener("submit", (event) => {
  event.preventDefault();
  firstResult()?.click();
});

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const typing = event.target === search;
  const target = typing ? event.key === "ArrowDown" && firstResult() : event.key === "/" && search;
  if (target) {
    event.preventDefault();
    target.focus();
  }
});

document.getElementById("skip").addEventListener("click", focusContent);
show();
