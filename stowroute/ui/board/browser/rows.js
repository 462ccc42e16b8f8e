// Draws what rows.py describes. Users' words are only ever set as text.
const HOUSE = '<svg viewBox="0 0 20 20" aria-hidden="true"><path d="M10 3 2 9v8h5v-6h6v6h5V9z"/></svg>';
const BETWEEN_STOPS = 6, BETWEEN_HOURS = 44; // pixels

function add(parent, tag, className, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, ...properties }));
}

function addButton(parent, className, properties) {
  return add(parent, "button", className, { type: "button", tabIndex: -1, ...properties });
}

function stand(element, left, width) {
  element.style.left = `${left}px`;
  if (width !== undefined) element.style.width = `${width}px`;
  return element;
}

class Rows {
  stops = new Map(); // by key: each with its element, and its left and right edges if it is on a truck
  lanes = []; // the trucks, then the rows that have no clock

  constructor(sheet, shelf, plan, room) {
    sheet.replaceChildren();
    shelf.replaceChildren();
    this.clock = layClock(plan, room);
    sheet.style.setProperty("--track", `${Math.floor(this.clock.width)}px`);
    if (plan.rows.length) this.drawHours(sheet, plan);
    for (const row of plan.rows) this.drawTruck(sheet, row);
    for (const row of plan.others) this.drawOther(shelf, row);
  }

  drawHours(sheet, { ticks, now }) {
    const hours = add(sheet, "div", "hours", { ariaHidden: "true" });
    add(hours, "div", "corner");
    const labels = add(hours, "div", "track");
    const lines = add(sheet, "div", "lines");
    const present = now && Math.min(Math.max(this.clock.at(now.time), 0), this.clock.width - 2);
    let last = -Infinity;
    for (const { time, label } of ticks) {
      const x = this.clock.at(time);
      if (x - last < BETWEEN_HOURS || x > this.clock.width - BETWEEN_HOURS) continue;
      stand(add(lines, "div", "hour"), (last = x));
      if (!now || x < present - 80 || x > present + 40) stand(add(labels, "span", "", { textContent: label }), x);
    }
    if (!now) return;
    this.now = present;
    stand(add(lines, "div", "now"), present);
    const label = add(labels, "span", "present", { textContent: now.label });
    stand(label, Math.min(Math.max(present, 40), this.clock.width - 40));
  }

  addLane(parent, row, className) {
    const element = add(parent, "div", `row ${className}`, { role: "group", ariaLabel: row.name });
    element.style.setProperty("--colour", row.colour);
    const head = add(element, "div", "head");
    const lane = { row, element, head, track: add(element, "div", "track") };
    this.lanes.push(lane);
    return lane;
  }

  drawTruck(sheet, row) {
    const lane = this.addLane(sheet, row, "truck");
    const title = add(lane.head, "div", "title");
    const name = addButton(title, "name", { textContent: row.name, title: `${row.name} · ${row.note}` });
    name.dataset.trip = row.trips[0].position;
    const note = add(lane.head, "div", "note");
    if (row.state) add(note, "span", `state ${row.is_alarming ? "alarm" : ""}`, { textContent: row.state });
    note.append(row.note);
    for (const trip of row.trips) {
      const [from, to] = [this.clock.of(trip), this.clock.endOf(trip)];
      stand(add(lane.track, "div", "road", { title: trip.tip }), from, to - from + 4);
      const depot = addButton(lane.track, "depot", { innerHTML: HOUSE, title: trip.tip, ariaLabel: trip.tip });
      stand(depot, from).dataset.trip = trip.position;
      for (const rest of trip.breaks) {
        const left = this.clock.at(rest.start);
        stand(add(lane.track, "div", "rest", { title: rest.tip }), left, Math.max(6, this.clock.at(rest.end) - left));
      }
      if (trip.fetch) {
        const card = add(lane.track, "div", "fetch", { title: trip.fetch.tip });
        add(card, "b", "", { textContent: trip.fetch.when });
        stand(card, this.clock.of(trip.fetch), FETCH - BETWEEN_STOPS).append(trip.fetch.name);
      }
      trip.stops.forEach((stop, index) => {
        const left = this.clock.of(stop);
        const next = trip.stops[index + 1];
        const width = Math.min(WIDEST_STOP, (next ? this.clock.of(next) : to) - left) - BETWEEN_STOPS;
        stand(this.drawStop(lane, stop, { trip, left, right: left + width }, index + 1), left, width);
      });
    }
  }

  drawOther(shelf, row) {
    const lane = this.addLane(shelf, row, `other ${row.stops.length ? "" : "empty"}`);
    add(add(lane.head, "div", "title"), "span", "label", { textContent: row.name });
    add(lane.head, "div", "note", { textContent: row.note });
    for (const stop of row.stops) this.drawStop(lane, stop, {});
    lane.spares = row.spares.map((spare) => ({ ...spare, element: add(lane.track, "div", "spare") }));
    for (const { element, name } of lane.spares) add(element, "span", "label", { textContent: name });
  }

  drawStop(lane, stop, place, number) {
    const element = addButton(lane.track, `stop ${stop.state}`, { title: stop.tip, ariaLabel: stop.tip });
    Object.assign(element, { ariaPressed: "false", ariaDisabled: stop.fixed ? "true" : null });
    element.dataset.key = stop.key;
    const top = add(element, "span", "when");
    if (number) add(top, "b", "", { textContent: number });
    top.append(stop.when);
    add(element, "span", "who", { textContent: stop.name });
    this.stops.set(stop.key, { ...stop, ...place, lane, element });
    return element;
  }
}
