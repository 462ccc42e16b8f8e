// Brings the report's map, loads and charts to life. Their data is gzipped JSON in base64.
const byId = (id) => document.getElementById(id);
const chartOptions = { responsive: true, displayModeBar: false };
let map, routes, load, unit; // `unit` is the pallet or cage that is open, if any
let latestChoice = 0; // unpacking takes a moment, and a later click overtakes an earlier one

function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// A chart keeps the width of the screen, so paper gets a picture of it.
async function keepStill(id, { data, layout }) {
  const size = { format: "svg", width: 860, height: layout.height };
  byId(`${id}-still`).src = await Plotly.toImage(structuredClone({ data, layout }), size);
}

function inPlan(selector) {
  return [...document.querySelectorAll(`[data-plan="${byId("plan").selectedIndex}"]${selector}`)];
}

async function showPlan() {
  const choice = ++latestChoice;
  const figures = await unpack(inPlan("[data-figures]")[0].dataset.figures);
  if (choice !== latestChoice) return;
  const parts = inPlan("");
  document.querySelectorAll("[data-plan]").forEach((part) => (part.hidden = !parts.includes(part)));
  if (figures.map) showDay(figures);
  const chips = inPlan(" [data-load]");
  chips.forEach((chip, truck) => (chip.onclick = () => showTruck(truck)));
  if (!chips.length) byId("load-card").hidden = byId("fill-card").hidden = true;
  if (chips.length) await showTruck(0);
}

function showDay(figures) {
  map?.remove();
  byId("map").replaceWith(Object.assign(document.createElement("div"), { id: "map" }));
  const day = figures.map;
  map = L.map("map", { ...day.options, crs: L.CRS[day.crs], scrollWheelZoom: false, attributionControl: false });
  routes = drawRoutes(map, day);
  routes.drawn.forEach(({ line, pins }, truck) => {
    for (const layer of [line, ...pins]) layer.on("click", () => showTruck(truck));
  });
  byId("timeline-card").hidden = !day.trucks.length;
  if (day.trucks.length) {
    byId("timeline").style.height = `${figures.timeline.layout.height}px`;
    keepStill("timeline", figures.timeline);
    Plotly.react("timeline", figures.timeline.data, figures.timeline.layout, chartOptions);
  }
}

async function showTruck(truck) {
  const choice = ++latestChoice;
  const chips = inPlan(" [data-load]");
  chips.forEach((chip, position) => chip.setAttribute("aria-pressed", position === truck));
  inPlan(" .truck").forEach((card, position) => (card.hidden = position !== truck));
  routes?.highlight(truck);
  const unpacked = await unpack(chips[truck].dataset.load);
  if (choice !== latestChoice) return;
  load = unpacked;
  byId("load-card").hidden = !load;
  byId("fill-card").hidden = Boolean(load);
  if (!load) {
    byId("fill-card").replaceChildren(inPlan(" .truck")[truck].querySelector(".fill").cloneNode(true));
    return;
  }
  const choices = load.units.map(({ name, position }) => new Option(name, position));
  byId("unit").replaceChildren(new Option("Open a unit, or click one", ""), ...choices);
  byId("unit").hidden = !choices.length;
  byId("whole").textContent = `← Whole ${load.noun}`;
  const names = Object.keys(load.colourings);
  const chosen = byId("colouring").value;
  byId("colouring").replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  openUnit("");
}

// Any other position shows the whole load.
function openUnit(position) {
  unit = load.units.find((each) => String(each.position) === String(position));
  const { steps, full } = unit ?? load;
  Object.assign(byId("step"), { max: steps.length - 1, value: full });
  byId("unit").value = unit?.position ?? "";
  byId("on-unit").innerHTML = unit?.listing ?? "";
  for (const id of ["whole", "on-unit", "layer-hints"]) byId(id).hidden = !unit;
  byId("load-hints").hidden = Boolean(unit);
  byId("colouring").parentElement.hidden = Boolean(unit) || byId("colouring").length < 2;
  showStep();
}

// Plotly leaves out whatever touches a missing point, so a box is hidden by blanking its x.
function traceAt(trace, aboard, colouring) {
  if (!trace.meta) return trace;
  const { boxes, points, shades } = trace.meta;
  const owners = boxes.flatMap((box, n) => Array(points[n]).fill(box));
  const shown = { ...trace, x: trace.x.map((x, n) => (aboard.has(owners[n]) ? x : null)) };
  if (shades && colouring) {
    shown.facecolor = shades.map((shade, n) => colouring.shades[colouring.colours[owners[trace.i[n]]]][shade]);
  }
  return shown;
}

async function showStep() {
  const { figure, steps, colourings } = unit ?? load;
  const step = steps[byId("step").value];
  const aboard = new Set(step.aboard);
  const colouring = colourings?.[byId("colouring").value];
  const traces = colouring ? [...figure.data.filter((trace) => trace.type !== "scatter"), ...colouring.legend] : figure.data;
  const data = traces.map((trace) => traceAt(trace, aboard, colouring));
  const layout = structuredClone(figure.layout);
  const [x, y, z] = step.centre ?? [0, 0, 0];
  const centre = layout.scene.annotations.find((label) => label.name === "centre");
  if (centre) Object.assign(centre, { x, y, z, visible: step.centre !== null });
  const room = byId("load").parentElement.clientWidth;
  layout.height = Math.min(layout.height, 0.7 * room + 100); // a phone shows the whole truck
  layout.width = byId("load").clientWidth; // which an open unit shares with its list
  byId("load").style.height = `${layout.height}px`;
  byId("step-label").textContent = step.label;
  byId("axles").innerHTML = step.axles ?? "";
  onUnitClick(await Plotly.react("load", data, layout, { ...chartOptions, scrollZoom: false }), openUnit);
}

addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((part) => (part.open = true)));
addEventListener("resize", () => load && byId("load").clientWidth && showStep());
document.body.classList.add("scripted");
byId("plan").onchange = showPlan;
byId("unit").onchange = ({ target }) => openUnit(target.value);
byId("whole").onclick = () => openUnit("");
byId("step").oninput = byId("colouring").onchange = showStep;
for (const button of document.querySelectorAll("[data-open]")) {
  button.onclick = () => {
    byId("plan").selectedIndex = button.dataset.open;
    showPlan();
    byId("routes").scrollIntoView({ behavior: "smooth" });
  };
}
showPlan();
if (byId("chart")) {
  unpack(byId("chart").dataset.figure).then(({ data, layout }) => {
    byId("chart").style.height = `${layout.height}px`;
    keepStill("chart", { data, layout });
    Plotly.newPlot("chart", data, layout, chartOptions);
  });
}
