// The browser's side of component.py: what is picked up, what is asked of the server, and what is said of both.
// The map (plan_view/routes_map.js) hears "stowroute-held" on the window, and sends "stowroute-pick".
const boards = new WeakMap();
const scrolled = (window.stowrouteScrolled ??= new Map()); // by day, for a board that is mounted anew
const ADVICE = "Drag a stop to move it, or click it to see where it could go.";

function newId() {
  return `${Date.now()} ${Math.random()}`;
}

class Board {
  held = []; // the keys of the stops that are picked up

  constructor(parent) {
    this.root = add(parent, "div", "board", { role: "application", ariaLabel: "The board" });
    this.root.ariaDescription = KEYS_IN_WORDS;
    const bar = add(this.root, "div", "bar");
    this.status = add(bar, "div", "status");
    this.voice = add(bar, "div", "unseen", { role: "status" });
    const tool = (textContent, onclick) => addButton(bar, "tool", { textContent, onclick, tabIndex: 0 });
    this.tools = {
      anyway: tool("Break the slot", () => this.ask({ ...this.refused, anyway: true })),
      cheapest: tool("", () => this.moveTo({ to: this.data.hints.cheapest.to, position: null })),
      swap: tool("Swap the two", () => this.swap()),
      down: tool("Put down", () => this.putDown()),
      order: tool("", () => this.ask({ kind: "order", to: `trip ${this.chosen}` }, "Looking for the best order…")),
    };
    const frame = add(this.root, "div", "frame");
    this.scroller = add(frame, "div", "scroller", { tabIndex: -1 });
    this.sheet = add(this.scroller, "div", "sheet");
    this.shelf = add(frame, "div", "shelf");
    this.pointer = Object.assign(document.createElement("div"), { className: "pointer" });

    this.dragging = new Dragging(this);
    this.root.addEventListener("keydown", (event) => pressKey(this, event));
    frame.addEventListener("click", (event) => this.click(event));
    frame.addEventListener("focusin", ({ target }) => this.focused(target));
    frame.addEventListener("pointerover", ({ target }) => this.dragging.ghost || this.describe(target));
    this.scroller.addEventListener("scroll", () => this.root.isConnected && this.rememberScroll());
    this.onPick = ({ detail }) => this.pickFromMap(detail);
    window.addEventListener("stowroute-pick", this.onPick);
    this.watcher = new ResizeObserver(() => this.room() !== this.drawnFor && !this.dragging.ghost && this.draw());
    this.watcher.observe(this.root);
  }

  show(data, send) {
    const before = this.data;
    const drawing = JSON.stringify(data.plan);
    Object.assign(this, { data, send });
    const answer = this.pending && data.answer.id === this.pending.id ? data.answer : undefined;
    if (data.chosen !== before?.chosen || data.version !== before?.version) this.chosen = data.chosen;
    if (before && (before.version !== data.version || before.plan.closed !== data.plan.closed)) {
      const isOvertaken = this.held.length && !this.pending;
      this.dragging.cancel();
      this.message = isOvertaken ? { words: "The plan has just changed, so nothing is picked up." } : undefined;
      this.setHeld([]);
    }
    if (answer) this.hear(answer);
    if (data.session !== before?.session) this.pending = undefined;
    // The clock and the marks wait for a drag to end.
    if (drawing !== this.drawing && !(this.dragging.ghost && before?.version === data.version)) {
      this.draw(before?.subject !== data.subject);
      this.drawing = drawing;
    }
    this.update();
    if (data.found !== before?.found) this.reveal(this.rows.stops.get(data.found)?.element);
    else if (before?.version === data.version && before.chosen !== data.chosen) this.reveal(this.root.querySelector(".chosen"), false);
  }

  // Only the board scrolls, and not the page: the planner is typing or choosing further down.
  reveal(element, isSideways = true) {
    const parent = element?.closest(".scroller, .other .track");
    if (!parent) return;
    const [inner, outer] = [element, parent].map((each) => each.getBoundingClientRect());
    if (inner.top < outer.top + 20 || inner.bottom > outer.bottom) parent.scrollTop += inner.top - outer.top - outer.height / 2;
    if (isSideways) parent.scrollLeft += inner.left - outer.left - outer.width / 2;
  }

  hear({ words, is_refused, breaks_slot }) {
    const request = this.pending;
    this.pending = undefined;
    this.refused = breaks_slot ? request : undefined;
    this.message = { lead: is_refused ? "" : this.data.plan.totals, words, is_refused };
    if (!is_refused) this.setHeld([]);
  }

  room() {
    const head = parseFloat(getComputedStyle(this.root).getPropertyValue("--head"));
    return this.root.clientWidth - head - 20; // with a scroll bar
  }

  draw(isAnotherDay) {
    if (!this.data) return;
    const hadFocus = this.root.querySelector(".frame").matches(":focus-within");
    const earlier = scrolled.get(this.data.subject);
    const { scrollLeft, scrollTop } = this.scroller;
    const shelved = this.rows?.lanes.filter((lane) => lane.spares).map((lane) => [lane.row.name, lane.track.scrollLeft]);
    this.rows = new Rows(this.sheet, this.shelf, this.data.plan, Math.max(200, (this.drawnFor = this.room())));
    const start = earlier ?? [Math.max(0, (this.rows.now ?? 0) - this.drawnFor / 3), 0];
    this.scroller.scrollTo(...(isAnotherDay ? start : [scrollLeft, scrollTop]));
    for (const [name, left] of shelved ?? []) this.rows.lanes.find((lane) => lane.spares && lane.row.name === name)?.track.scrollTo(left, 0);
    const again = [...this.rows.stops.values()].find((stop) => stop.customer === this.lastCustomer);
    this.makeTabStop(again?.element ?? this.root.querySelector(".stop, .name"));
    if (hadFocus) this.tabStop?.focus({ preventScroll: true });
    this.placesFor = undefined;
    this.update();
  }

  rememberScroll() {
    scrolled.set(this.data.subject, [this.scroller.scrollLeft, this.scroller.scrollTop]);
  }

  // Everything but the rows themselves follows from `held`, `pending` and the latest data.
  update() {
    const { held, data, rows, tools, pending } = this;
    const hints = held.length && data.hints?.id === this.heldId ? data.hints.places : undefined;
    const placesFor = JSON.stringify([held, hints, data.found]);
    if (placesFor !== this.placesFor) {
      this.placesFor = placesFor;
      const wasOnAPlace = this.tabStop?.matches(".place:focus");
      this.places = new Places(rows, held, hints, this.places);
      if (!this.tabStop?.isConnected) {
        this.makeTabStop(rows.stops.get(this.lastKey)?.element);
        if (wasOnAPlace) this.tabStop?.focus({ preventScroll: true });
      }
      for (const { element, key } of rows.stops.values()) {
        element.ariaPressed = String(held.includes(key));
        element.classList.toggle("found", key === data.found);
      }
    }
    if (hints && data.hints.goes_on && data.hints.round === this.round && !pending) this.askForHints(this.round + 1);
    if (hints && this.wantsPlace) this.focusPlace();
    this.root.classList.toggle("holding", held.length > 0);
    this.root.ariaBusy = pending ? "true" : null;
    for (const button of this.root.querySelectorAll(".depot")) button.ariaCurrent = String(+button.dataset.trip === this.chosen);
    for (const { element, row } of rows.lanes) element.classList.toggle("chosen", !!row.trips?.some((trip) => trip.position === this.chosen));
    const trip = data.plan.rows.flatMap((row) => row.trips).find((each) => each.position === this.chosen);
    tools.order.textContent = `Best order for ${trip?.name}`;
    tools.order.hidden = held.length > 0 || !trip?.can_be_ordered;
    const cheapest = hints && !this.refused ? data.hints.cheapest : undefined;
    Object.assign(tools.cheapest, { hidden: !cheapest, textContent: cheapest?.words, title: "The cheapest other place" });
    tools.swap.hidden = held.length !== 2;
    tools.down.hidden = !held.length;
    tools.anyway.hidden = !this.refused;
    this.tell(this.standing(hints));
    if (this.dragging.ghost) this.dragging.aim();
  }

  standing(hints) {
    const { held, data, pending, message } = this;
    if (pending) return { words: pending.doing };
    if (message) return message;
    if (!held.length) return { lead: data.plan.totals, words: data.plan.closed || ADVICE, isQuiet: true };
    const lead = held.length === 1 ? this.rows.stops.get(held[0]).tip : this.heldInWords();
    return { lead, words: hints ? data.hints.words : data.waiting };
  }

  tell({ lead, words, is_refused, isQuiet }) {
    this.status.replaceChildren();
    if (lead) add(this.status, "b", "", { textContent: lead });
    this.status.append(words);
    this.status.classList.toggle("refused", Boolean(is_refused));
    const spoken = isQuiet ? "" : [lead, words].filter(Boolean).join(". ");
    if ((this.status.title = spoken) !== this.voice.textContent && isQuiet !== false) this.voice.textContent = spoken;
  }

  describe(element) {
    const place = this.places?.buttons.get(element.closest(".place"));
    if (this.held.length && !this.pending && !this.refused && (place || this.isDescribing)) this.tellOf(place);
  }

  // Seen only: a place that has the focus is read out by its own label.
  tellOf(place) {
    this.isDescribing = Boolean(place);
    if (place) this.tell({ lead: this.heldInWords(), words: place.said, isQuiet: false });
    else this.tell(this.standing(this.places.hints));
  }

  heldInWords() {
    return this.held.length === 1 ? this.rows.stops.get(this.held[0]).name : `${this.held.length} stops`;
  }

  setHeld(keys) {
    if (!keys.length && !this.held.length) return;
    const wanted = new Set(keys);
    this.held = [...this.rows.stops.keys()].filter((key) => wanted.has(key)); // as they stand on the board
    this.heldId = newId();
    this.wantsPlace = false;
    this.refused = undefined;
    window.dispatchEvent(new CustomEvent("stowroute-held", { detail: this.held }));
    if (keys.length) this.askForHints(0);
  }

  askForHints(round) {
    this.round = round;
    this.send("held", { id: this.heldId, round, version: this.data.version, stops: this.held });
  }

  hold(keys) {
    if (this.pending) return;
    this.message = this.refused = undefined;
    this.setHeld(keys);
    this.update();
  }

  putDown() {
    const hadTool = this.root.querySelector(".bar").matches(":focus-within");
    this.dragging.cancel();
    this.pending = undefined;
    this.hold([]);
    if (hadTool) this.tabStop?.focus({ preventScroll: true });
  }

  // True if the stop can be picked up. Otherwise it says why not.
  isFree(key) {
    const stop = this.rows.stops.get(key);
    if (stop?.fixed) {
      this.message = { lead: stop.name, words: stop.fixed };
      this.update();
    }
    return Boolean(stop) && !stop.fixed;
  }

  toggle(key) {
    if (!this.isFree(key)) return;
    this.hold(this.held.includes(key) ? this.held.filter((each) => each !== key) : [...this.held, key]);
  }

  selectUpTo(key) {
    const [first, last] = [this.anchor, key].map((each) => this.rows.stops.get(each));
    if (first?.lane !== last.lane || !this.held.length) return this.toggle(key);
    const row = [...this.rows.stops.values()].filter((stop) => stop.lane === last.lane);
    const [from, to] = [row.indexOf(first), row.indexOf(last)].sort((a, b) => a - b);
    this.hold([...this.held, ...row.slice(from, to + 1).filter((stop) => !stop.fixed).map((stop) => stop.key)]);
  }

  pickUp(key) {
    if (!this.isFree(key) || this.pending) return;
    if (!this.held.includes(key)) this.hold([...this.held, key]);
    this.wantsPlace = true;
    this.update();
  }

  pickFromMap({ keys, isToggle }) {
    if (isToggle) return this.toggle(keys[0]);
    const free = keys.filter((key) => this.rows.stops.get(key)?.fixed === "");
    this.hold([...this.held, ...free]);
    if (!free.length) this.tell({ words: "No stop that could move lies within that line." });
    else this.reveal(this.rows.stops.get(free[0]).element);
    this.status.scrollIntoView({ block: "nearest" });
  }

  click({ target, shiftKey, detail }) {
    if (this.dragging.isSpent && detail) return;
    const [stop, place, truck] = [".stop", ".place", "[data-trip]"].map((kind) => target.closest(kind));
    if (place) this.moveTo(this.places.buttons.get(place));
    else if (truck) this.choose(+truck.dataset.trip);
    else if (stop) {
      shiftKey ? this.selectUpTo(stop.dataset.key) : this.toggle(stop.dataset.key);
      this.anchor = stop.dataset.key;
    }
  }

  choose(trip) {
    this.chosen = trip;
    this.send("chosen", { trip, id: newId() });
    this.update();
  }

  makeTabStop(element) {
    element ??= this.root.querySelector(".stop, .name");
    if (this.tabStop) this.tabStop.tabIndex = -1;
    if (element) element.tabIndex = 0;
    this.tabStop = element;
  }

  focused(element) {
    if (!element.matches("button")) return;
    this.makeTabStop(element);
    const stop = this.rows.stops.get(element.dataset.key);
    if (stop) Object.assign(this, { lastKey: stop.key, lastCustomer: stop.customer });
    this.describe(element);
  }

  focus(element) {
    element?.focus({ preventScroll: true });
    element?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  focusPlace() {
    this.wantsPlace = false;
    const { lane } = this.rows.stops.get(this.held[0]);
    this.focus(lane.offer ?? this.root.querySelector(".place"));
  }

  aimAt(place) {
    for (const element of this.root.querySelectorAll(".aimed")) element.classList.remove("aimed");
    for (const element of [place?.lane.element, place?.element]) element?.classList.add("aimed");
    this.pointer.remove();
    this.pointer.classList.toggle("late", Boolean(place?.isLate));
    if (place?.x !== undefined) place.lane.track.append(stand(this.pointer, place.x));
    if (this.held.length) this.tellOf(place);
  }

  moveTo({ to, position }) {
    // The very place whose cost is on show. Without a position, the server would search on for a better one.
    if (this.held.length === 1 && to.startsWith("trip ")) position ??= this.places.hints?.[to]?.best ?? null;
    this.ask({ kind: "move", stops: this.held, to, position }, `Moving ${this.heldInWords()}…`);
  }

  swap() {
    if (this.held.length === 2) this.ask({ kind: "swap", stops: this.held }, "Swapping the two…");
  }

  undo() {
    if (this.data.plan.can_undo) this.ask({ kind: "undo" }, "Taking the change back…");
  }

  ask(request, doing = request.doing) {
    if (this.pending) return;
    // The button that was pressed may be about to go.
    if (this.root.querySelector(".bar").matches(":focus-within")) this.tabStop?.focus({ preventScroll: true });
    this.pending = { ...request, doing, id: newId(), version: this.data.version };
    this.refused = undefined;
    this.send("asked", this.pending);
    this.update();
  }

  remove() {
    window.removeEventListener("stowroute-pick", this.onPick);
    this.watcher.disconnect();
    this.dragging.remove();
    this.root.remove();
  }
}

export default function ({ data, parentElement, setStateValue }) {
  if (!boards.has(parentElement)) boards.set(parentElement, new Board(parentElement));
  boards.get(parentElement).show(data, setStateValue);
  return () => {
    boards.get(parentElement)?.remove();
    boards.delete(parentElement);
  };
}
