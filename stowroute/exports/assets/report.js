// Brings the report's map, loads and charts to life. Their data is gzipped JSON in base64.
const byId = (id) => document.getElementById(id);
const chartOptions = { responsive: true, displayModeBar: false };
let map, routes, load;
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
  Object.assign(byId("step"), { max: load.steps.length - 1, value: load.full });
  const names = Object.keys(load.colourings);
  const chosen = byId("colouring").value;
  byId("colouring").replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  byId("colouring").parentElement.hidden = names.length < 2;
  showStep();
}

function showStep() {
  const step = load.steps[byId("step").value];
  const aboard = new Set(step.aboard);
  // Plotly leaves out whatever touches a missing point, so a box is hidden by blanking its x.
  const { faces, legend } = load.colourings[byId("colouring").value];
  const solid = load.figure.data.filter((trace) => trace.type !== "scatter");
  const data = [...solid, ...legend].map((trace) => {
    if (!trace.meta) return trace;
    // A box has twelve triangles.
    if (trace.facecolor) trace = { ...trace, facecolor: trace.meta.boxes.flatMap((box) => faces.slice(12 * box, 12 * box + 12)) };
    const pointsEach = trace.x.length / trace.meta.boxes.length;
    return { ...trace, x: trace.x.map((x, n) => (aboard.has(trace.meta.boxes[Math.floor(n / pointsEach)]) ? x : null)) };
  });
  const layout = structuredClone(load.figure.layout);
  const [x, y, z] = step.centre ?? [0, 0, 0];
  const centre = layout.scene.annotations.find((label) => label.name === "centre");
  Object.assign(centre, { x, y, z, visible: step.centre !== null });
  layout.height = Math.min(layout.height, 0.7 * byId("load").clientWidth + 100); // a phone shows the whole truck
  byId("load").style.height = `${layout.height}px`;
  byId("step-label").textContent = step.label;
  byId("axles").innerHTML = step.axles;
  Plotly.react("load", data, layout, { ...chartOptions, scrollZoom: false });
}

addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((part) => (part.open = true)));
document.body.classList.add("scripted");
byId("plan").onchange = showPlan;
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
