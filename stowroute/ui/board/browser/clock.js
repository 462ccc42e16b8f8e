// Where things stand along the board. All rows share one clock, which is stretched wherever stops would overlap.
const WIDEST_STOP = 168, NARROWEST_STOP = 72, DEPOT = 30, FETCH = 84, NEW_TRIP = 70, MARGIN = 10; // pixels
const LEAST_PER_TICK = 24; // pixels, however long the day

function marksOf(rows) {
  const marks = [];
  rows.forEach((row, lane) => {
    for (const trip of row.trips) {
      marks.push({ lane, time: trip.leaves, thing: trip, room: DEPOT });
      if (trip.fetch) marks.push({ lane, time: trip.fetch.start, thing: trip.fetch, room: FETCH });
      for (const stop of trip.stops) marks.push({ lane, time: stop.start, thing: stop });
      marks.push({ lane, time: trip.returns, thing: trip.stops, isEnd: true, room: trip.next ? NEW_TRIP : MARGIN });
    }
  });
  return marks.sort((a, b) => a.time - b.time); // stable, so equal times keep their order in a row
}

// Gives each mark the x of its time and a left edge, up to half its room before that. Returns the width of all.
function spread(marks, first, perMinute, stopWidth) {
  const free = [];
  let [x, time, width] = [MARGIN, first, 0];
  for (const mark of marks) {
    mark.x = x = Math.max(x + (mark.time - time) * perMinute, free[mark.lane] ?? 0);
    time = mark.time;
    const room = mark.room ?? stopWidth;
    mark.left = Math.max(x - (mark.isEnd ? 0 : room / 2), free[mark.lane] ?? MARGIN);
    free[mark.lane] = mark.left + room;
    width = Math.max(width, free[mark.lane]);
  }
  return width;
}

function largest(low, high, holds) {
  for (let round = 0; round < 12; round++) {
    const middle = (low + high) / 2;
    [low, high] = holds(middle) ? [middle, high] : [low, middle];
  }
  return low;
}

// Names get their room first, and then the hours. A day that does not fit into `room` scrolls.
function layClock(plan, room) {
  const marks = marksOf(plan.rows);
  const first = plan.ticks[0]?.time ?? 0;
  const span = Math.max(1, (marks.at(-1)?.time ?? 0) - first);
  const least = Math.max((LEAST_PER_TICK * plan.ticks.length) / span, room / span / 3);
  const stopWidth = largest(NARROWEST_STOP, WIDEST_STOP * 0.7, (width) => spread(marks, first, least, width) <= room);
  const perMinute = largest(least, room / span, (scale) => spread(marks, first, scale, stopWidth) <= room);
  const width = Math.max(room, spread(marks, first, perMinute, stopWidth));
  const places = new Map(marks.map((mark) => [mark.thing, mark.left]));

  function at(time) {
    const after = marks.findIndex((mark) => mark.time >= time);
    const before = (after < 0 ? marks.at(-1) : marks[after - 1]) ?? { time: first, x: MARGIN };
    if (after < 0 || time <= before.time) return before.x + (time - before.time) * perMinute;
    const next = marks[after];
    return before.x + ((next.x - before.x) * (time - before.time)) / (next.time - before.time);
  }
  return { width, at, of: (thing) => places.get(thing), endOf: (trip) => places.get(trip.stops) };
}
