// A driver's page: it asks for a newer plan, and keeps marks until the server has them.
"use strict";
const POLL_MS = 5000, PATIENCE_MS = 20000, MARKS_AT_ONCE = 50;
const one = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const isRevoked = () => one("main").dataset.version === "revoked";
const lastChange = within => Number(one("#changes ul", within)?.dataset.publication || 0);
let hasSignal = null, isBusy = false, isWantedAgain = false;

// Read anew each time, since the link may be open in two tabs. A browser may also refuse to store anything.
let unstored = null;
function kept() {
  const blank = { queue: [], refusals: [], understood: null, checked: null };
  try {
    return unstored || { ...blank, ...JSON.parse(localStorage.getItem(location.pathname)) };
  } catch {
    return blank;
  }
}

function keep(change) {
  const state = kept();
  change(state);
  try {
    localStorage.setItem(location.pathname, JSON.stringify(state));
    unstored = null;
  } catch {
    unstored = state;
  }
}

function say(element, text) {
  if (element.textContent !== text) element.textContent = text; // or a screen reader says it again
}

function draw() {
  const state = kept();
  for (const section of all("section[data-call]")) drawStop(section, state.queue);
  drawSignal(state);
  drawChanges(state);
  const list = one("#refusals ul");
  one("#refusals").hidden = !state.refusals.length;
  if (list.textContent !== state.refusals.join("")) {
    list.replaceChildren(...state.refusals.map(text => Object.assign(document.createElement("li"), { textContent: text })));
  }
}

function drawStop(section, queue) {
  const line = one(".state", section), { call, served } = section.dataset;
  section.stored ??= { kind: section.dataset.mark, text: line.textContent };
  const waiting = queue.filter(mark => JSON.stringify(mark.call) === JSON.stringify(JSON.parse(call))).pop();
  section.dataset.mark = (waiting || section.stored).kind;
  const words = { delivered: served, failed: "Failed", "": "Mark taken back" };
  say(line, waiting ? `${words[waiting.kind]}, not sent yet` : section.stored.text);
}

function drawSignal({ queue, checked }) {
  const when = new Date(checked), isToday = when.toDateString() === new Date().toDateString();
  const time = when.toTimeString().slice(0, 5) + (isToday ? "" : ` on ${when.toLocaleDateString()}`);
  const waiting = queue.length === 1 ? " 1 mark waits to be sent." : ` ${queue.length} marks wait to be sent.`;
  let text = hasSignal ? "This is the current plan." : "Looking for a newer plan…";
  if (hasSignal === false) {
    text = `No connection. This is the plan as it stood ${checked ? `at ${time}` : "when you opened it"}.`;
    if (queue.length) text += waiting + (unstored ? " Keep this page open." : "");
  }
  say(one("#signal"), text);
  one("#signal").classList.toggle("lost", hasSignal === false);
  one("#signal").hidden = isRevoked();
}

function drawChanges({ understood }) {
  // Each list leads from before its publication to the current plan, so the oldest that is news says it all.
  const lists = all("#changes ul"), shown = lists.filter(list => Number(list.dataset.publication) > understood).pop();
  lists.forEach(list => { list.hidden = list !== shown; });
  if (lists.length) one("#changes").hidden = !shown?.children.length;
}

function mark(section, kind) {
  const token = [...crypto.getRandomValues(new Uint32Array(4))].map(part => part.toString(36)).join("-");
  keep(state => state.queue.push({
    token,
    kind,
    call: JSON.parse(section.dataset.call),
    name: one("h3", section).textContent,
    publication: Number(one("main").dataset.publication),
    made: Date.now(),
    offset: -new Date().getTimezoneOffset(),
  }));
}

async function ask(address, options) {
  const request = new AbortController(), timer = setTimeout(() => request.abort(), PATIENCE_MS);
  try {
    const response = await fetch(address, { ...options, signal: request.signal });
    return { response, text: await response.text() };
  } finally {
    clearTimeout(timer);
  }
}

// Returns the marks that the server has dealt with, each with its refusal if it has one.
async function sendMarks() {
  const marks = kept().queue.slice(0, MARKS_AT_ONCE);
  if (!marks.length) return [];
  const body = JSON.stringify({ now: Date.now(), marks });
  const { response, text } = await ask("marks", { method: "POST", headers: { "Content-Type": "application/json" }, body });
  if (response.headers.get("Stowroute-Link") === "revoked") {
    return marks.map(each => ({ ...each, refusal: "The link was revoked before it was sent. Please tell the planner." }));
  }
  const { refused } = JSON.parse(text); // anything else, such as a hotspot's page, throws
  return marks.map((each, position) => ({ ...each, refusal: refused[position] }));
}

async function fetchPage() {
  const { response, text } = await ask(location.href, { cache: "no-cache" });
  if (!response.headers.has("Stowroute-Link")) throw new Error("That answer is not from Stowroute.");
  if ((response.headers.get("ETag") || "").includes(one("main").dataset.version)) return;
  const page = new DOMParser().parseFromString(text, "text/html"), main = one("main", page);
  if (main.dataset.version === one("main").dataset.version) return;
  const hasNews = lastChange(main) > lastChange(one("main"));
  one("main").replaceWith(main);
  draw();
  if (hasNews) scrollTo(0, 0);
  document.title = page.title;
}

async function update() {
  if (isBusy) return void (isWantedAgain = true);
  isBusy = true;
  try {
    const answered = await sendMarks().catch(() => null);
    await fetchPage();
    // Only now, since the page that shows them has come. Sending one twice does no harm.
    keep(state => {
      for (const { token, name, refusal } of answered || []) {
        if (refusal && state.queue.some(each => each.token === token)) state.refusals.push(`${name}: ${refusal}`);
        state.queue = state.queue.filter(each => each.token !== token);
      }
      state.checked = Date.now();
    });
    hasSignal = true;
    if (answered?.some(each => each.refusal)) scrollTo(0, 0);
  } catch {
    hasSignal = false;
  }
  isBusy = false;
  draw();
  if (isWantedAgain) {
    isWantedAgain = false;
    update();
  }
}

document.addEventListener("click", ({ target, detail }) => {
  if (!target.matches("button")) return;
  if (target.closest(".marking")) {
    if (detail > 1) return; // the second of a double tap would land on the button that takes it back
    mark(target.closest("section"), target.value);
    update();
  } else if (target.closest("#changes")) {
    keep(state => { state.understood = lastChange(document); });
  } else if (target.closest("#refusals")) {
    keep(state => { state.refusals = []; });
  }
  draw();
});

// Someone who opens the link for the first time may hold a sheet, so they are told of the last change.
keep(state => { state.understood ??= Number(all("#changes ul")[1]?.dataset.publication || 0); });
draw();
const next = one("section[data-mark='']:not([data-done])");
const hasWordsAbove = one(":is(#changes, #refusals):not([hidden])") || (one("[data-done]") && one(".driver > .note"));
if (next && next !== one("section") && !hasWordsAbove) next.scrollIntoView();
update();
if (!isRevoked()) {
  setInterval(() => document.hidden && !kept().queue.length || isRevoked() || update(), POLL_MS);
  for (const event of ["online", "offline", "visibilitychange"]) addEventListener(event, update, true);
  navigator.serviceWorker?.register("worker.js").catch(() => {}); // the page works without one
}
