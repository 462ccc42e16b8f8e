// Draws what stowroute.views.route_map.map_data describes. Its tooltips arrive already escaped.
// It shows the whole day, unless a `view` gives its centre and zoom.
function drawRoutes(map, day, view) {
  const fit = () => map.fitBounds(day.bounds, { padding: [28, 28], maxZoom: day.closest, animate: false });
  map.getContainer().classList.add("stow-map");
  view ? map.setView(...view) : fit();
  // A map in a hidden tab or a growing frame learns its size late.
  let touched = Boolean(view);
  for (const event of ["pointerdown", "wheel"]) {
    map.getContainer().addEventListener(event, () => (touched = true), { passive: true });
  }
  const watcher = new ResizeObserver(() => {
    map.invalidateSize({ animate: false });
    if (!touched) fit();
  });
  watcher.observe(map.getContainer());
  map.on("unload", () => watcher.disconnect());

  if (day.credit) map.attributionControl?.addAttribution(day.credit);
  if (day.scale) L.control.scale({ metric: day.scale === "km", imperial: day.scale === "mi" }).addTo(map);
  return drawPlan(map, day);
}

// The routes and pins alone, which another plan's can replace while the map stays where it is.
function drawPlan(map, day) {
  const layer = L.layerGroup().addTo(map);
  const pin = (place, kind, text, size, colour, rank, [right, down] = place.shift ?? [0, 0]) =>
    L.marker(place.at, {
      icon: L.divIcon({
        className: "stow-pin " + kind + (place.collects ? " stow-collects" : "") + (place.cold ? " stow-cold" : ""),
        html: `<span style="--colour: ${colour}">${text}</span>`,
        iconSize: [size, size],
        iconAnchor: [size / 2 - (right * size) / 22, size / 2 - (down * size) / 22],
      }),
      zIndexOffset: rank,
      riseOnHover: true,
      keyboard: false,
      bubblingMouseEvents: true,
    })
      .bindTooltip(place.tip, { direction: "top", offset: [(right * size) / 22, (down * size) / 22 - size / 2], className: "stow-tip" })
      .addTo(layer);

  const crowded = day.trucks.reduce((count, truck) => count + truck.stops.length, 0) > 120;
  map.getContainer().classList.toggle("stow-crowded", crowded);
  const drawn = day.trucks.map((truck) => ({
    casing: L.polyline(truck.path, { color: "white", interactive: false }).addTo(layer),
    line: L.polyline(truck.path, { color: truck.colour, className: "stow-route" })
      .bindTooltip(truck.tip, { sticky: true, className: "stow-tip" })
      .addTo(layer),
    pins: truck.stops.map((stop, n) => pin(stop, "stow-stop", n + 1, crowded ? 20 : 22, truck.colour, 0)),
  }));
  const unserved = day.unserved.map((place) => pin(place, "stow-unserved", place.text ?? "!", 22, place.colour ?? day.alert, 2000));
  const dots = (day.dots ?? []).map((dot) => pin(dot, "stow-dot", dot.text ?? "", dot.text ? 24 : 14, dot.colour, 0));
  const house = '<svg viewBox="0 0 20 20"><path d="M10 3 2 9v8h5v-6h6v6h5V9z" fill="white"/></svg>';
  const flag = '<svg viewBox="0 0 20 20"><path d="M4 2h2v1h11l-3 4 3 4H6v7H4z" fill="white"/></svg>';
  day.ends.forEach((end) => pin(end, "stow-end", flag, 24, end.colour ?? day.ink, 2500));
  day.depots.forEach((depot) => pin(depot, "stow-depot", house, 28, day.ink, 3000));

  function highlight(chosen) {
    drawn.forEach(({ casing, line, pins }, position) => {
      const faded = chosen !== null && position !== chosen;
      const weight = position === chosen ? 4.5 : crowded ? 1.5 : faded ? 2.5 : 3;
      casing.setStyle({ weight: weight + 3, opacity: faded ? 0 : 0.9 });
      line.setStyle({ weight, opacity: faded ? (crowded ? 0.3 : 0.45) : 1 });
      if (position === chosen) [casing, line].forEach((path) => path.bringToFront());
      for (const marker of pins) {
        marker.getElement().classList.toggle("stow-faded", faded);
        marker.setZIndexOffset(position === chosen ? 1000 : 0);
      }
    });
  }
  highlight(null);
  return { highlight, drawn, unserved, dots, layer };
}
