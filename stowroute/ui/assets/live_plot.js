// The browser's side of stowroute/ui/plans/live_plot.py. The chart outlives its page, and its WebGL scene with it.
const kept = (window.stowroutePlot ??= { chart: document.createElement("div") });

function loadPlotly(address) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: address, onerror: reject });
    script.onload = () => resolve(window.Plotly);
    document.head.append(script);
  });
}

function options(Plotly) {
  // Plotly's own reset would return to the proportions of the first figure that it ever drew.
  const reset = (chart) => {
    const { camera, aspectratio } = structuredClone(kept.figure.layout.scene);
    Plotly.relayout(chart, { "scene.camera": camera, "scene.aspectratio": aspectratio });
  };
  const fullScreen = (chart) => (document.fullscreenElement ? document.exitFullscreen() : chart.requestFullscreen());
  const buttons = [
    "toImage",
    { name: "Reset the view", icon: Plotly.Icons.home, click: reset },
    { name: "Full screen", icon: Plotly.Icons.autoscale, click: fullScreen },
  ];
  return { displaylogo: false, modeBarButtons: [buttons] };
}

// Plotly's `uirevision` misses a turn of the camera after any redraw that changed nothing, so do its job here.
function keepView(layout) {
  const subject = JSON.stringify([layout.uirevision, layout.scene.aspectratio]);
  const scene = kept.chart._fullLayout?.scene?._scene;
  if (scene?.glplot && subject === kept.subject) {
    Object.assign(layout.scene, { camera: scene.getCamera(), aspectratio: scene.glplot.getAspectratio() });
  }
  kept.subject = subject;
  return { ...layout, uirevision: undefined, meta: layout.uirevision };
}

async function draw() {
  const { chart, figure } = kept;
  const Plotly = await (kept.library ??= loadPlotly(figure.library));
  if (figure !== kept.figure || !chart.clientWidth) return; // overtaken, or off the page
  const modebar = { bgcolor: "white", color: "#94a3b8", activecolor: "#0f766e" };
  const size = { width: chart.clientWidth, height: chart.clientHeight };
  const layout = { ...keepView(structuredClone(figure.layout)), ...size, modebar };
  await Plotly.react(chart, figure.data, layout, (kept.options ??= options(Plotly)));
  onUnitClick(chart, (position) => kept.report("opened", position));
}

function redraw() {
  draw().catch(() => {
    kept.library = undefined;
    kept.chart.replaceChildren("The 3D load could not be drawn. Reload the page to try again.");
  });
}

// Done ahead and out of sight, so that the first load on screen need not wait for Plotly and its shaders.
async function prepare(data) {
  const Plotly = await (kept.library ??= loadPlotly(data.library));
  if (!data.layout || kept.figure || kept.chart._fullLayout) return;
  kept.chart.style.cssText = "position: fixed; top: 0; visibility: hidden";
  document.body.append(kept.chart);
  const layout = { ...data.layout, uirevision: undefined, width: 640, height: data.layout.height };
  await Plotly.react(kept.chart, data.data, layout, (kept.options ??= options(Plotly)));
  if (!kept.figure) kept.chart.remove();
}

export default function ({ data, parentElement, setTriggerValue }) {
  const { chart } = kept;
  if (data.ahead) {
    setTimeout(() => prepare(data).catch(() => (kept.library = undefined)), 100);
    return;
  }
  if (chart.parentElement !== parentElement) parentElement.append(chart);
  Object.assign(chart, { role: "figure", ariaLabel: data.alt });
  chart.style.cssText = `height: ${data.height}px; background: white; overflow: hidden`;
  if (!kept.watcher) (kept.watcher = new ResizeObserver(redraw)).observe(chart);
  kept.figure = data;
  kept.report = setTriggerValue;
  redraw();
}
