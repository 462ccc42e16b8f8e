// Where the stops that are picked up could go: a button for each place, with what hints.py says of it.
const ON_A_GAP = 11; // pixels to either side

class Places {
  buttons = new Map(); // each with the move that it stands for
  named = new Map();

  // Without `hints` yet, a drop is still possible, and the server finds the place.
  // The buttons of the `earlier` places are used again, so that better hints lose no focus and no click.
  constructor(rows, held, hints, earlier) {
    Object.assign(this, { rows, held, hints });
    this.unused = new Map(earlier?.rows === rows ? earlier.named : []);
    for (const lane of rows.lanes) {
      delete lane.element.dataset.verdict;
      delete lane.offer;
      if (hints) this.addTo(lane);
    }
    for (const button of this.unused.values()) button.remove();
  }

  addTo(lane) {
    const { hints } = this;
    for (const trip of lane.row.trips ?? []) this.addGaps(lane, trip);
    for (const { element, to, name } of lane.spares ?? []) if (hints[to]) this.addPlace(element, "offer", to, name);
    const options = this.optionsOf(lane);
    const [best] = options.sort((a, b) => hints[a.to].rank - hints[b.to].rank);
    if (!best) return;
    const which = options.length > 1 && hints[best.to].verdict === "yes" ? best.which : "";
    lane.offer = this.addPlace(lane.head, "offer", best.to, best.name, which);
    lane.element.dataset.verdict = hints[best.to].verdict;
  }

  button(parent, name, className, said) {
    const button = this.unused.get(name) ?? addButton(parent, "");
    this.unused.delete(name);
    this.named.set(name, button);
    return Object.assign(button, { className: `place ${className}`, title: said, ariaLabel: said });
  }

  optionsOf({ row }) {
    const ofTrips = (row.trips ?? []).flatMap((trip) => [
      { to: trip.to, name: trip.name, which: row.trips.length > 1 ? `trip ${trip.turn}` : "" },
      { to: trip.next, name: `A new trip after ${trip.name}`, which: "new trip" },
    ]);
    return [...ofTrips, { to: row.to, name: row.name }].filter((option) => this.hints[option.to]);
  }

  addPlace(parent, className, to, name, which = "") {
    const { verdict, words, change, reason } = this.hints[to];
    const said = `${name}: ${reason}`;
    const button = this.button(parent, `${className} ${to}`, `${className} ${verdict}`, said);
    button.textContent = className === "next" ? (change ?? "") : [words, which].filter(Boolean).join(" · ");
    this.buttons.set(button, { to, position: null, said });
    return button;
  }

  staying(trip) {
    return trip.stops.filter((stop) => !this.held.includes(stop.key)).map((stop) => this.rows.stops.get(stop.key));
  }

  // Where a single stop stands now, if it is on this trip.
  ownPosition(trip) {
    return this.held.length === 1 ? trip.stops.findIndex((stop) => stop.key === this.held[0]) : -1;
  }

  gapAt(trip, position) {
    const stop = this.staying(trip)[position];
    return stop ? stop.left - BETWEEN_STOPS / 2 : this.rows.stops.get(trip.stops.at(-1)?.key)?.right + 3 || 0;
  }

  gapInWords(trip, position) {
    const before = this.staying(trip)[position - 1];
    return `${trip.name}, ${before ? `after ${before.name}` : "as the first stop"}`;
  }

  addGaps(lane, trip) {
    const hint = this.hints[trip.to];
    for (const position of hint?.positions ?? []) {
      if (position === this.ownPosition(trip)) continue;
      const isBest = position === hint.best;
      const said = `${this.gapInWords(trip, position)}: ${isBest ? hint.reason : "The times allow it."}`;
      const button = this.button(lane.track, `${trip.to} ${position}`, `gap ${isBest ? "best" : ""}`, said);
      const x = this.gapAt(trip, position);
      this.buttons.set(stand(button, x), { to: trip.to, position, said, x, lane });
    }
    if (this.hints[trip.next]) {
      const button = this.addPlace(lane.track, "next", trip.next, `A new trip after ${trip.name}`);
      button.prepend(Object.assign(document.createElement("b"), { textContent: "New trip" }));
      stand(button, this.rows.clock.endOf(trip) + 8, NEW_TRIP - 12);
    }
  }

  // What a drop on `element`, at `clientX`, would ask for. Anywhere on another truck means its best place.
  under(element, clientX) {
    const lane = this.rows.lanes.find((each) => each.element.contains(element));
    if (!lane) return undefined;
    const button = element.closest(".place");
    if (button) return { ...this.buttons.get(button), lane, element: button };
    const whole = (to, name) => to && { to, position: null, lane, said: `${name}: ${this.hints?.[to]?.reason ?? "…"}` };
    if (!lane.row.trips) {
      const spare = lane.spares.find((each) => each.element.contains(element)) ?? lane.spares[0];
      if (spare) return { ...whole(spare.to, spare.name), element: spare.element };
      const isHome = this.held.every((key) => this.rows.stops.get(key).lane === lane);
      return isHome ? undefined : whole(lane.row.to, lane.row.name);
    }
    if (lane.head.contains(element) && lane.offer) return { ...this.buttons.get(lane.offer), lane };
    const x = clientX - lane.track.getBoundingClientRect().left;
    const trip = lane.row.trips.findLast((each) => this.rows.clock.of(each) <= x) ?? lane.row.trips[0];
    if (this.held.every((key) => this.rows.stops.get(key).trip === trip)) return this.withinTrip(lane, trip, x);
    for (const [button, gap] of this.buttons) {
      if (gap.to === trip.to && Math.abs(gap.x - x) <= ON_A_GAP) return { ...gap, element: button };
    }
    // The row's words are about its best trip, so a drop on one that cannot take the stops goes there.
    const offer = this.buttons.get(lane.offer);
    const verdict = (to) => this.hints?.[to]?.verdict;
    const isOffered = verdict(offer?.to) === "yes" && verdict(trip.to) === "no";
    const place = isOffered ? { ...offer, lane } : whole(trip.to, trip.name);
    const target = lane.row.trips.find((each) => each.to === place.to);
    const best = this.hints?.[place.to]?.best;
    return { ...place, x: target && best != null ? this.gapAt(target, best) : undefined };
  }

  withinTrip(lane, trip, x) {
    const position = this.staying(trip).filter((stop) => (stop.left + stop.right) / 2 < x).length;
    const isUnchanged = this.held.every((key, index) => trip.stops[position + index]?.key === key);
    if (isUnchanged) return undefined;
    const gap = [...this.buttons.values()].find((each) => each.to === trip.to && each.position === position);
    const isLate = Boolean(this.hints) && !gap;
    const said = `${this.gapInWords(trip, position)}${isLate ? ": Something is in the way. A drop says what." : ""}`;
    return gap ?? { to: trip.to, position, lane, said, isLate, x: this.gapAt(trip, position) };
  }
}
