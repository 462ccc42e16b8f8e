// The browser's side of chart.py. Each bar is a slider, and a drag across several sets them all.
const DAY = 1440;
const TYPING_MS = 600; // a run of key presses is one change
const MOST = 10;
const charts = new WeakMap();

function add(parent, className, text = "") {
  return parent.appendChild(Object.assign(document.createElement("div"), { className, textContent: text }));
}

const percent = (share) => `${100 * share}%`;
const times = (factor) => `×${+factor.toFixed(2)}`;

class Chart {
  constructor(parent) {
    this.root = add(parent, "chart");
    this.plot = add(this.root, "plot");
    [this.grid, this.sliders, this.figures] = ["grid", "sliders", "figures"].map((name) => add(this.plot, name));
    const hours = add(this.root, "hours");
    for (let hour = 0; hour <= 24; hour += 3) add(hours, "", `${hour}:00`).style.left = percent(hour / 24);
    this.sliders.role = "group";
    this.moved = new Map(); // by start: the bars whose new factor the server has not yet shown
    this.focused = 8 * 60;

    this.plot.onpointerdown = (event) => {
      if (this.data.locked || event.button) return;
      event.preventDefault();
      this.plot.setPointerCapture(event.pointerId);
      this.dragged = this.barAt(event);
      this.drag(event);
    };
    this.plot.onpointermove = (event) => this.dragged !== undefined && this.drag(event);
    this.plot.onlostpointercapture = () => {
      this.sliders.children[this.dragged]?.focus({ preventScroll: true });
      this.dragged = undefined;
      this.send();
    };
    this.sliders.onkeydown = (event) => this.press(event);
    this.sliders.addEventListener("focusout", (event) => this.sliders.contains(event.relatedTarget) || this.send());
  }

  show(data, report) {
    Object.assign(this, { data, report });
    if (data.answered === this.sent && !this.unsent) this.moved.clear();
    const factors = data.bars.map((bar) => this.factorOf(bar));
    // A slip of the hand must not make the roads faster than they are, so only the table goes below 1.
    this.least = Math.min(1, ...factors);
    if (this.dragged === undefined) this.top = Math.max(2.5, Math.ceil(Math.max(...factors) * 2 + 0.5) / 2);
    this.bottom = this.least - (this.top - this.least) / 15;
    this.root.style.setProperty("--colour", data.colour);
    this.root.classList.toggle("locked", data.locked);
    this.sliders.ariaLabel = data.title;
    const hadFocus = this.sliders.matches(":focus-within");
    while (this.sliders.children.length < data.bars.length) add(add(this.sliders, "slider"), "bar");
    while (this.sliders.children.length > data.bars.length) this.sliders.lastChild.remove();
    this.draw();
    if (hadFocus) this.sliders.querySelector('[tabindex="0"]').focus({ preventScroll: true });
  }

  factorOf(bar) {
    return this.moved.get(bar.start)?.[2] ?? bar.factor;
  }

  height(factor) {
    return percent(Math.min(1, (factor - this.bottom) / (this.top - this.bottom)));
  }

  draw() {
    const { bars, locked } = this.data;
    this.grid.replaceChildren();
    const apart = Math.ceil((this.top - 1) / 3) / 2;
    for (let factor = 1; factor <= this.top; factor += apart) {
      add(add(this.grid, "line"), "", times(factor)).parentNode.style.bottom = this.height(factor);
    }
    const runs = [];
    bars.forEach((bar, position) => {
      const factor = this.factorOf(bar);
      const slider = Object.assign(this.sliders.children[position], {
        role: "slider",
        tabIndex: bar.start <= this.focused && this.focused < bar.end ? 0 : -1,
        title: `${bar.label}: ${times(factor)}`,
        ariaLabel: bar.label,
        ariaOrientation: "vertical",
        ariaReadOnly: locked,
        ariaValueMin: this.least,
        ariaValueMax: Math.max(MOST, factor),
        ariaValueNow: factor,
        ariaValueText: `${factor} times as long`,
      });
      Object.assign(slider.style, { left: percent(bar.start / DAY), width: percent((bar.end - bar.start) / DAY) });
      slider.firstChild.style.height = this.height(factor);
      slider.classList.toggle("inherited", bar.inherited && factor === bar.factor);
      if (runs.at(-1)?.factor === factor) runs.at(-1).end = bar.end;
      else runs.push({ ...bar, factor });
    });
    this.figures.replaceChildren();
    for (const { start, end, factor } of runs.filter((run) => run.factor !== 1 && run.end - run.start >= 45)) {
      const { style } = add(this.figures, "", +factor.toFixed(2));
      Object.assign(style, { left: percent((start + end) / 2 / DAY), bottom: this.height(factor) });
    }
  }

  barAt(event) {
    const { left, width } = this.plot.getBoundingClientRect();
    const clock = Math.max(0, ((event.clientX - left) / width) * DAY);
    return this.data.bars.findLastIndex((bar) => bar.start <= clock);
  }

  drag(event) {
    const { bottom, height } = this.plot.getBoundingClientRect();
    const factor = this.bottom + Math.min(1, (bottom - event.clientY) / height) * (this.top - this.bottom);
    const reached = this.barAt(event);
    // A fast pointer skips bars.
    const [first, last] = [this.dragged, reached].sort((a, b) => a - b);
    for (let position = first; position <= last; position++) {
      if (position === reached || position !== this.dragged) this.move(this.data.bars[position], factor);
    }
    this.dragged = reached;
    this.focused = this.data.bars[reached].start;
    this.draw();
  }

  press(event) {
    const { bars, locked } = this.data;
    const position = [...this.sliders.children].indexOf(event.target);
    const next = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: bars.length - 1 }[event.key];
    const rise = { ArrowUp: 0.1, ArrowDown: -0.1, PageUp: 0.5, PageDown: -0.5 }[event.key];
    if (next === undefined && (!rise || locked)) return;
    event.preventDefault();
    this.focused = (bars[next] ?? bars[position]).start;
    if (rise) this.move(bars[position], this.factorOf(bars[position]) + rise);
    else if (event.shiftKey && bars[next] && !locked) this.move(bars[next], this.factorOf(bars[position]));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send(), TYPING_MS);
    this.show(this.data, this.report);
  }

  move(bar, wanted) {
    const factor = Math.min(MOST, Math.max(this.least, Math.round(wanted * 10) / 10));
    if (!bar || factor === this.factorOf(bar)) return;
    this.moved.set(bar.start, [bar.start, bar.end, factor]);
    this.unsent = true;
  }

  // All that is unanswered goes again, since Streamlit may drop a report that another overtakes.
  send() {
    if (!this.unsent || this.dragged !== undefined) return;
    this.unsent = false;
    this.sent = `${Date.now()} ${Math.random()}`;
    this.report("moved", { id: this.sent, steps: [...this.moved.values()] });
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (!charts.has(parentElement)) charts.set(parentElement, new Chart(parentElement));
  charts.get(parentElement).show(data, setTriggerValue);
}
