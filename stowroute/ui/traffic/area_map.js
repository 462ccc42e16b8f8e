// The browser's side of area_map.py. Leaflet and drawRoutes stand ahead of it. Tooltips arrive already escaped.
const INK = "#1f2937";
const SAME_CORNER = 10; // pixels
const editors = new WeakMap();

function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

class Editor {
  constructor(parent, day) {
    this.subject = JSON.stringify(day);
    this.root = add(parent, "div", { className: "editor" });
    const tools = add(this.root, "div", { className: "tools" });
    const button = (textContent, onclick) => add(tools, "button", { textContent, onclick });
    this.starter = button("", () => this.sketch([]));
    this.finisher = button("Finish", () => this.finish());
    this.canceller = button("Cancel", () => this.sketch(undefined));
    this.hint = add(tools, "span", { role: "status" });
    this.canvas = add(this.root, "div", { className: "canvas", role: "application" });
    this.canvas.ariaLabel = "Map of the stops. While you draw, the arrow keys move it and Space sets a corner.";

    // The page scrolls past this map, so the wheel zooms only once it has been clicked.
    this.map = L.map(this.canvas, { ...day.options, crs: L.CRS[day.crs], scrollWheelZoom: false });
    this.map.on("focus", () => this.map.scrollWheelZoom.enable());
    this.map.on("blur", () => this.map.scrollWheelZoom.disable());
    drawRoutes(this.map, day);
    if (day.tiles) L.tileLayer(day.tiles.url, day.tiles.options).addTo(this.map);
    [this.stored, this.sketched] = [L.layerGroup().addTo(this.map), L.layerGroup().addTo(this.map)];
    this.map.on("click", (event) => this.corners && this.addCorner(event.latlng));
    this.map.on("mousemove", (event) => this.corners?.length && this.line.setLatLngs([...this.corners, event.latlng]));
    this.canvas.addEventListener("keydown", (event) => this.corners && this.press(event));
  }

  show(data, report) {
    Object.assign(this, { data, report });
    // An area that only a table names gets its outline from the next drawing.
    this.undrawn = data.areas.some((area) => area.name === data.chosen) ? "" : data.chosen;
    this.draw();
  }

  draw() {
    const { areas, stops, chosen } = this.data;
    this.stored.clearLayers();
    for (const area of areas) {
      const isChosen = area.name === chosen;
      const looks = { color: area.colour, weight: isChosen ? 3 : 1.5, fillOpacity: isChosen ? 0.16 : 0.07 };
      const shape = L.polygon(area.corners, { ...looks, interactive: !this.corners, className: "stow-area" })
        .bindTooltip(area.tip, { sticky: true, className: "stow-tip" })
        .on("click", () => this.report("picked", area.name))
        .addTo(this.stored);
      if (isChosen && !this.corners) this.addHandles(area, shape);
    }
    for (const stop of stops) {
      const radius = stops.length > 300 ? 4 : 6;
      L.circleMarker(stop.at, { radius, color: "white", weight: 1.5, fillColor: stop.colour, fillOpacity: 1 })
        .bindTooltip(stop.tip, { direction: "top", className: "stow-tip" })
        .addTo(this.stored);
    }
    this.drawSketch();
  }

  handle(at, colour, options) {
    const icon = L.divIcon({ className: "corner", html: `<span style="--colour: ${colour}"></span>`, iconSize: [14, 14] });
    return L.marker(at, { icon, keyboard: false, zIndexOffset: 4000, ...options });
  }

  addHandles(area, shape) {
    const handles = area.corners.map((at) => this.handle(at, area.colour, { draggable: true }).addTo(this.stored));
    const corners = () => handles.map((handle) => handle.getLatLng());
    for (const handle of handles) {
      handle.on("drag", () => shape.setLatLngs(corners())).on("dragend", () => this.send(area.name, corners()));
    }
  }

  drawSketch() {
    const { corners } = this;
    this.sketched.clearLayers();
    this.root.classList.toggle("drawing", !!corners);
    this.starter.textContent = this.undrawn ? `Draw ${this.undrawn}` : "Draw an area";
    this.starter.hidden = !!corners;
    this.finisher.hidden = this.canceller.hidden = !corners;
    this.finisher.disabled = !(corners?.length >= 3);
    const idle = this.data.chosen && !this.undrawn ? "Drag a corner to move it." : "";
    this.hint.textContent = corners ? "Click each corner, and the first again. Backspace takes one back." : idle;
    if (!corners) return;
    this.line = L.polygon(corners, { color: INK, weight: 2, dashArray: "5", interactive: false }).addTo(this.sketched);
    for (const at of corners) this.handle(at, INK, { interactive: false }).addTo(this.sketched);
  }

  sketch(corners) {
    this.corners = corners;
    // A double click ends the drawing, and must not zoom as well.
    if (corners) this.map.doubleClickZoom.disable();
    else setTimeout(() => this.corners || this.map.doubleClickZoom.enable(), 500);
    this.draw();
    (corners ? this.canvas : this.starter).focus({ preventScroll: true });
  }

  addCorner(at) {
    const pixel = (corner) => this.map.latLngToContainerPoint(corner);
    const isAt = (corner) => corner && pixel(corner).distanceTo(pixel(at)) < SAME_CORNER;
    if (isAt(this.corners[0]) || isAt(this.corners.at(-1))) return this.finish();
    this.corners.push(at);
    this.drawSketch();
  }

  press(event) {
    const action = {
      " ": () => this.addCorner(this.map.getCenter()),
      Enter: () => this.finish(),
      Escape: () => this.sketch(undefined),
      Backspace: () => this.sketch(this.corners.slice(0, -1)),
    }[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  finish() {
    const { corners } = this;
    if (corners.length < 3) return;
    this.sketch(undefined);
    L.polygon(corners, { color: INK, weight: 2, interactive: false }).addTo(this.sketched); // until it is stored
    this.send(this.undrawn, corners);
  }

  send(name, corners) {
    this.report("drawn", { name, corners: corners.map(({ lat, lng }) => [lat, lng]) });
  }

  remove() {
    this.map.remove();
    this.root.remove();
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (editors.get(parentElement)?.subject !== JSON.stringify(data.day)) {
    editors.get(parentElement)?.remove();
    editors.set(parentElement, new Editor(parentElement, data.day));
  }
  editors.get(parentElement).show(data, setTriggerValue);
  return () => {
    editors.get(parentElement)?.remove();
    editors.delete(parentElement);
  };
}
