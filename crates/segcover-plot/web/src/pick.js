// What a click or a tap means: a marker or its number before all else, then a site, a link, and the shape around it.
import { data, newSquares, sites, squares } from "./data.js";
import { canvas } from "./dom.js";
import { placedNumbers } from "./frames.js";
import { gapBetween, shifted } from "./numbers.js";
import { Painter } from "./painter.js";
import { select, selectLink, selectSite, selectSquare } from "./panel.js";
import { centreOf, eachPiece, isMissed } from "./plan.js";
import { state, visible } from "./state.js";

/** @type {(count: number, reach: number, distanceTo: (item: number) => number) => number} The nearest within reach, or -1. */
function nearest(count, reach, distanceTo) {
  let [best, least] = [-1, reach];
  for (let item = 0; item < count; item++) {
    const distance = distanceTo(item);
    if (distance < least) [best, least] = [item, distance];
  }
  return best;
}

/** @type {(link: number, x: number, y: number) => number} */
function distanceToLink(link, x, y) {
  let least = Infinity;
  eachPiece(link, (x1, y1, x2, y2) => {
    const [dx, dy, right, up] = [x2 - x1, y2 - y1, x - x1, y - y1];
    const share = Math.max(0, Math.min(1, (right * dx + up * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, Math.hypot(right - share * dx, up - share * dy));
  });
  return least;
}

/** @type {(square: number, x: number, y: number) => number} From 0 at the centre to 1 on the edge. */
function depthIn(square, x, y) {
  const [left, bottom, right, top] = squares.subarray(4 * square);
  const offsets = [(2 * x - left - right) / (right - left), (2 * y - bottom - top) / (top - bottom)];
  return data.hasDiscs ? Math.hypot(...offsets) : Math.max(...offsets.map(Math.abs));
}

/** @type {(point: number[], pixels: number) => void} `pixels` is how far the pointer may miss. */
export function selectAt([x, y], pixels) {
  const [painter, reach, count] = [new Painter(canvas, state.view), pixels / state.view.scale, squares.length / 4];
  /** @type {(point: Iterable<number>) => number} */
  const distanceTo = ([across, up]) => Math.hypot(across - x, up - y);
  const pixel = [painter.x(x), painter.y(y)];
  const number = placedNumbers.find(({ square, box }) => gapBetween(shifted(box, painter.centre(square) ?? []), [...pixel, ...pixel]) === 0);
  const marker = number?.square ?? nearest(count, 1.5 * reach, (square) => (visible.has(square < newSquares ? "chosen" : "existing") ? distanceTo(centreOf(square)) : Infinity));
  if (marker >= 0) return selectSquare(marker);

  const shape = nearest(data.isMarks ? 0 : count, 1, (square) => (visible.has(square < newSquares ? "squares" : "existing") ? depthIn(square, x, y) : Infinity));
  // Inside a small shape anything else has to be hit closely, or the shape could never be picked.
  const close = shape < 0 ? reach : Math.min(reach, data.side / 25);
  const site = nearest(visible.has("sites") && !data.isPoints ? sites.length / 2 : 0, close / 2, (own) => distanceTo([sites[2 * own], sites[2 * own + 1]]));
  const link = nearest(data.holders.length, close, (own) => (visible.has(isMissed(own) ? "uncovered" : "links") ? distanceToLink(own, x, y) : Infinity));
  if (site >= 0) selectSite(site);
  else if (link >= 0) selectLink(link);
  else if (shape >= 0) selectSquare(shape);
  else select({ links: [], square: -1 }, "Nothing here");
}
