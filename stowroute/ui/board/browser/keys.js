// The board by keyboard. It is one tab stop: the arrows go over the stops, or over the places that they could take.
const KEYS_IN_WORDS =
  "The arrow keys go from stop to stop. Space selects a stop. Enter picks it up, the arrow keys then choose " +
  "a place, and Enter puts it there. S swaps two selected stops, Escape puts them down, and Control Z undoes a change.";

function middleOf(element) {
  const { left, right } = element.getBoundingClientRect();
  return (left + right) / 2;
}

function neighbour(lanes, from, key) {
  const isPlace = from.matches(".place");
  const within = ({ head, track }) => {
    const selector = isPlace ? ".place" : ".name, .depot, .stop";
    const onTrack = [...track.querySelectorAll(selector)].sort((a, b) => middleOf(a) - middleOf(b));
    return [...head.querySelectorAll(selector), ...onTrack];
  };
  const at = lanes.findIndex((lane) => lane.element.contains(from));
  const own = within(lanes[at]);
  const along = { ArrowLeft: own.indexOf(from) - 1, ArrowRight: own.indexOf(from) + 1, Home: 0, End: own.length - 1 };
  if (key in along) return own[along[key]];
  for (const lane of key === "ArrowUp" ? lanes.slice(0, at).reverse() : lanes.slice(at + 1)) {
    const others = within(lane);
    if (!others.length) continue;
    const away = (element) => Math.abs(middleOf(element) - middleOf(from));
    return isPlace ? others[0] : others.reduce((best, each) => (away(each) < away(best) ? each : best));
  }
}

function pressKey(board, event) {
  const { key, target } = event;
  const isCommand = event.ctrlKey || event.metaKey;
  if (isCommand && key === "z") board.undo();
  else if (isCommand || event.altKey) return;
  else if (key === "Escape") board.putDown();
  else if (key.toLowerCase() === "s") board.swap();
  else if (!target.closest(".row")) return;
  else if (/^(Arrow|Home$|End$)/.test(key)) board.focus(neighbour(board.rows.lanes, target, key));
  else if (key === "Enter" && target.matches(".stop")) board.pickUp(target.dataset.key);
  else return;
  event.preventDefault();
}
