// Where things go on a week's grid: its days and hours, and lanes for events that meet at once.

const HOUR = 60;
const WORKING_DAY = { start: 9 * HOUR, end: 17 * HOUR };
const WORKING_DAYS = 5;
const MOST_LANES = 4;
const daysInUse = new Set(events.flatMap((event) => event.time?.days ?? []));
const byTime = (one, other) => one.start - other.start || other.end - one.end;

// The days and periods to draw. ITC 2019's week is every hour of every day, so it is cropped.
function axisOf(placed) {
  if (!isItc) return { shownDays: [...days.keys()], periods: slots };
  const held = placed.map((event) => event.time);
  const hoursUsed = spanOf([WORKING_DAY, ...held]);
  const shownDays = [...days.keys()].filter((day) => (
    day < WORKING_DAYS && (daysInUse.has(day) || !daysInUse.size)
  ) || held.some((time) => time.days.includes(day)));
  if (!shownDays.length) shownDays.push(...daysInUse);
  return {
    shownDays,
    periods: slots.filter((slot) => shownDays.includes(slot.day) && overlap(slot, hoursUsed)),
  };
}

function spanOf(spans) {
  return {
    start: spans.reduce((first, { start }) => Math.min(first, start), Infinity),
    end: spans.reduce((last, { end }) => Math.max(last, end), 0),
  };
}

// Spans in sets that hang together by overlapping or, if asked, by touching.
function clusters(spans, touching = false) {
  const found = [];
  let end = -1;
  for (const span of [...spans].sort(byTime)) {
    if (span.start < end + touching) found.at(-1).push(span);
    else found.push([span]);
    end = Math.max(end, span.end);
  }
  return found;
}

// One day's events as blocks side by side. Where that would leave them too narrow to read,
// those with the same hours share a block, and failing that all do.
function blocksOf(held) {
  const singles = held.map((event) => ({ ...spanOf([event.time]), events: [event] }));
  const stacked = (blocks) => ({ ...spanOf(blocks), events: blocks.flatMap((block) => block.events) });
  return clusters(singles).flatMap((cluster) => inLanes(cluster)
    ?? inLanes([...groupBy(cluster, hours).values()].map(stacked))
    ?? inLanes([stacked(cluster)]));
}

function inLanes(blocks) {
  const ends = [];
  const laid = [];
  for (const block of blocks) {
    const free = ends.findIndex((end) => end <= block.start);
    const lane = free < 0 ? ends.length : free;
    if (lane === MOST_LANES) return undefined;
    ends[lane] = block.end;
    laid.push({ ...block, lane });
  }
  return laid.map((block) => {
    const beside = laid.filter((other) => other.lane > block.lane && overlap(block, other));
    const wide = Math.min(ends.length, ...beside.map((other) => other.lane)) - block.lane;
    return { ...block, lanes: ends.length, wide };
  });
}

// The stretches of a day's periods that are closed in every week shown.
function closedOn(thing, day, periods, week) {
  const open = spanOf(periods);
  const closures = (thing.closed ?? []).filter((time) => time.days.includes(day) && overlap(time, open)
    && (week ? time.weeks.includes(week) : time.weeks.length === weekCount));
  return clusters(closures, true).map(spanOf).map(({ start, end }) => (
    { start: Math.max(start, open.start), end: Math.min(end, open.end) }));
}
