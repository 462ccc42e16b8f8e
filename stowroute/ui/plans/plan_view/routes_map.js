// The browser's side of routes_map.py. Leaflet and drawRoutes stand ahead of it.
// Stops that are picked here go to the board as "stowroute-pick", and it answers with "stowroute-held".
const maps = new WeakMap();
const views = (window.stowrouteViews ??= new Map()); // where each map was left, for one that is mounted anew

function isInside({ x, y }, outline) {
  let crossings = 0;
  outline.forEach((a, index) => {
    const b = outline.at(index - 1);
    if (a.y > y !== b.y > y && x < a.x + ((b.x - a.x) * (y - a.y)) / (b.y - a.y)) crossings++;
  });
  return crossings % 2 === 1;
}

class RoutesMap {
  pins = new Map(); // by the key that its stop has on the board

  constructor(parent, { place, keys }) {
    Object.assign(this, { place, isPickable: Boolean(keys) });
    this.canvas = Object.assign(document.createElement("div"), { className: "routes-map", role: "region" });
    this.canvas.ariaLabel = "Map of the routes";
    this.parent = parent;
  }

  open({ day, place }) {
    this.parent.append(this.canvas);
    this.map = L.map(this.canvas, { ...day.options, crs: L.CRS[day.crs] });
    this.plan = drawRoutes(this.map, day, views.get(place));
    if (day.tiles) L.tileLayer(day.tiles.url, day.tiles.options).addTo(this.map);
    const remember = () => views.set(place, [this.map.getCenter(), this.map.getZoom()]);
    for (const event of ["pointerdown", "wheel", "keydown"]) {
      this.canvas.addEventListener(event, () => (this.isMoved = true), { passive: true });
    }
    this.map.on("moveend", () => this.isMoved && this.canvas.clientWidth && remember());
    if (this.isPickable) this.addLasso();
  }

  show(data) {
    const drawing = JSON.stringify(data.day);
    this.canvas.style.height = `${data.height}px`;
    if (drawing !== this.drawing) {
      if (this.map) {
        this.plan.layer.remove();
        this.plan = drawPlan(this.map, data.day);
      } else this.open(data);
      if (data.keys) this.name(data.keys);
    }
    this.drawing = drawing;
    this.plan.highlight(data.highlight);
  }

  name(keys) {
    const { drawn, unserved, dots } = this.plan;
    const pins = [...drawn.flatMap((truck) => truck.pins), ...unserved, ...dots];
    this.pins = new Map(keys.map((key, index) => [key, pins[index]]));
    for (const [key, pin] of this.pins) pin.on("click", () => this.pick([key], true));
    this.mark(this.held ?? []);
  }

  pick(keys, isToggle) {
    window.dispatchEvent(new CustomEvent("stowroute-pick", { detail: { keys, isToggle } }));
  }

  mark(held) {
    this.held = held;
    for (const [key, pin] of this.pins) pin.getElement().classList.toggle("stow-held", held.includes(key));
  }

  addLasso() {
    const control = L.control({ position: "topright" });
    this.button = Object.assign(document.createElement("button"), { className: "lasso", textContent: "Draw round stops" });
    this.button.onclick = () => this.arm(!this.isArmed);
    L.DomEvent.disableClickPropagation(this.button);
    control.onAdd = () => this.button;
    control.addTo(this.map);
    this.arm(false);
    this.onHeld = ({ detail }) => this.mark(detail);
    window.addEventListener("stowroute-held", this.onHeld);
    const { canvas, map } = this;
    canvas.addEventListener("pointerdown", (event) => {
      if (!this.isArmed || this.line || event.target.closest(".leaflet-control")) return;
      canvas.setPointerCapture(event.pointerId);
      this.line = L.polygon([map.mouseEventToLatLng(event)], { color: "#1f2937", weight: 2, dashArray: "5", interactive: false }).addTo(map);
    });
    canvas.addEventListener("pointermove", (event) => this.line?.addLatLng(map.mouseEventToLatLng(event)));
    canvas.addEventListener("pointerup", () => this.line && this.close());
    canvas.addEventListener("pointercancel", () => this.arm(false));
    canvas.addEventListener("keydown", ({ key }) => key === "Escape" && this.arm(false));
  }

  arm(isArmed) {
    this.isArmed = isArmed;
    this.line?.remove();
    this.line = undefined;
    this.button.ariaPressed = String(isArmed);
    this.canvas.classList.toggle("armed", isArmed);
    isArmed ? this.map.dragging.disable() : this.map.dragging.enable();
  }

  // By where a pin is drawn, since those on one point stand apart.
  close() {
    const outline = this.line.getLatLngs()[0].map((corner) => this.map.latLngToContainerPoint(corner));
    const frame = this.canvas.getBoundingClientRect();
    const keys = [...this.pins.keys()].filter((key) => {
      const { x, y, width, height } = this.pins.get(key).getElement().getBoundingClientRect();
      return isInside({ x: x + width / 2 - frame.x, y: y + height / 2 - frame.y }, outline);
    });
    this.arm(false);
    this.pick(keys, false);
  }

  remove() {
    window.removeEventListener("stowroute-held", this.onHeld);
    this.map.remove();
    this.canvas.remove();
  }
}

export default function ({ data, parentElement }) {
  if (maps.get(parentElement)?.place !== data.place) {
    maps.get(parentElement)?.remove();
    maps.set(parentElement, new RoutesMap(parentElement, data));
  }
  maps.get(parentElement).show(data);
  return () => {
    maps.get(parentElement)?.remove();
    maps.delete(parentElement);
  };
}
