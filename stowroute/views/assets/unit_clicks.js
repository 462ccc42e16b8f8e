// Calls `open` with the position of the pallet or cage that is clicked in a 3D load. It may be called after every redraw.
// Plotly's own click comes when the button goes down, so a drag that turns the truck would open a unit too.
function onUnitClick(chart, open) {
  if (chart.opensUnits) return;
  chart.opensUnits = true;
  let pointed = null;
  let pressed = null;
  const pointAt = (position) => {
    pointed = position ?? null;
    for (const canvas of chart.querySelectorAll("canvas")) canvas.style.cursor = pointed === null ? "" : "pointer";
  };
  for (const event of ["plotly_hover", "plotly_click"]) chart.on(event, ({ points }) => pointAt(points[0]?.customdata));
  for (const event of ["plotly_unhover", "plotly_react"]) chart.on(event, () => pointAt(null));
  const nextFrame = () => new Promise(requestAnimationFrame);
  const press = (event) => (pressed = event.target.matches("canvas") && event.button === 0 ? event : null);
  const release = async ({ clientX, clientY }) => {
    if (!pressed || Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) > 5) return;
    const { target, pointerType } = pressed;
    pressed = null;
    // A finger does not hover, and Plotly finds what is under the pointer only from a move of the mouse.
    if (pointerType !== "mouse") target.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY, bubbles: true }));
    for (let frames = 0; frames < 3; frames++) await nextFrame();
    if (pointed !== null) open(pointed);
  };
  chart.addEventListener("pointerdown", press, true);
  chart.addEventListener("pointerup", release, true);
}
