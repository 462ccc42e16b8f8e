// Dragging stops, with interact.js. A finger holds a stop for a moment first, so that a swipe still scrolls.
const HOLD_MS = 250, LEAST_DRAG = 5;

class Dragging {
  constructor(board) {
    this.board = board;
    const { root, scroller } = board;
    interact.pointerMoveTolerance(LEAST_DRAG);
    // On the whole board, since the pointer may have left its stop by the first move.
    this.surface = interact(root)
      .styleCursor(false)
      .pointerEvents({ holdDuration: HOLD_MS })
      .draggable({
        manualStart: true,
        autoScroll: { container: scroller, margin: 28, speed: 500 },
        listeners: { start: (e) => this.start(e), move: (e) => this.move(e), end: () => this.end() },
      })
      .on("move", (event) => (event.pointerType !== "touch" || this.pressed?.ariaPressed === "true") && this.begin(event))
      .on("hold", (event) => event.pointerType === "touch" && this.begin(event));
    root.addEventListener("pointerdown", ({ target, button }) => {
      this.pressed = button === 0 ? target.closest(".stop:not([aria-disabled])") : null;
      this.isSpent = false;
    });
    root.addEventListener("pointerup", () => (this.pressed = null));
    root.addEventListener("pointercancel", () => this.cancel());
    root.addEventListener("touchmove", (event) => this.ghost && event.preventDefault(), { passive: false });
    root.addEventListener("contextmenu", (event) => this.ghost && event.preventDefault());
    scroller.addEventListener("scroll", () => this.ghost && this.aim());
  }

  begin({ interaction }) {
    if (!this.pressed?.isConnected || !interaction.pointerIsDown || interaction.interacting() || this.board.pending) return;
    interaction.start({ name: "drag" }, this.surface, this.board.root);
  }

  start(event) {
    const { board } = this;
    const { key } = this.pressed.dataset;
    this.wasHeld = board.held.includes(key);
    if (!this.wasHeld) board.hold([key]);
    this.interaction = event.interaction;
    this.from = { x: event.clientX0, y: event.clientY0 };
    this.ghost = add(board.root, "div", "ghost", { textContent: board.heldInWords() });
    this.move(event);
  }

  move({ clientX, clientY }) {
    if (!this.ghost) return;
    this.pointer = { x: clientX, y: clientY };
    this.ghost.style.translate = `${clientX + 12}px ${clientY - 36}px`;
    this.aim();
  }

  aim() {
    const { board, pointer } = this;
    const element = board.root.getRootNode().elementFromPoint(pointer.x, pointer.y);
    this.place = element ? board.places.under(element, pointer.x) : undefined;
    board.aimAt(this.place);
  }

  end() {
    if (!this.ghost) return;
    const { board, place, pointer, from } = this;
    this.finish();
    if (Math.hypot(pointer.x - from.x, pointer.y - from.y) < 2 * LEAST_DRAG) return; // picked up, and no more
    if (place) board.moveTo(place);
    else if (!this.wasHeld) board.hold([]);
  }

  finish() {
    this.ghost.remove();
    this.ghost = undefined;
    this.board.aimAt(undefined);
    this.pressed = null;
    this.isSpent = true; // the click that ends this press does not count
  }

  cancel() {
    if (!this.ghost) return;
    this.finish();
    this.interaction.stop();
  }

  remove() {
    this.surface.unset();
  }
}
