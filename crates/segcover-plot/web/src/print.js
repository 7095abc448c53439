// Paper: what is in view, as finely as paper can show it, and a list of just the devices on it.
import { data, newSquares, squares, whole } from "./data.js";
import { canvas, element, tableOf, tagged } from "./dom.js";
import { attributesOf, factsOf, neighboursOf } from "./facts.js";
import { paintLayers } from "./layers.js";
import { gapBetween, paintNumbers, placeNumbers } from "./numbers.js";
import { Painter } from "./painter.js";
import { capital, centreOf, counted, noun, numberOf, squaresOf, squaresWhere } from "./plan.js";
import { state, visible } from "./state.js";
import { setScaleBar } from "./view.js";

/** The map in CSS pixels, which fits both A4 and Letter; the dots to each; its blank edge; and the strip below for the scale. */
const PAPER = { width: 700, height: 720, density: 4, edge: 14, foot: 34, digits: 7 };
const PRINTED_ROWS = 5000;

/** @type {(square: number) => number[]} */
const spotOf = (square) => [...centreOf(square), ...centreOf(square)];

/** @type {() => {region: number[], devices: number[]}} The view, grown to the marker of each shape that reaches into it. */
function toPrint() {
  const { x, y, scale } = state.view;
  const [across, up] = [canvas.width, canvas.height].map((dots) => dots / devicePixelRatio / scale / 2);
  const view = [x - across, y - up, x + across, y + up];
  /** @type {(square: number) => boolean} */
  const isSeen = (square) => {
    const box = [...squares.subarray(4 * square, 4 * square + 4)];
    return gapBetween(view, data.hasDiscs || data.isMarks ? spotOf(square) : box) <= (data.hasDiscs ? (box[2] - box[0]) / 2 : 0);
  };
  const drawn = squaresWhere((square) => square < newSquares || visible.has("existing"));
  const start = gapBetween(view, [0, 0, ...data.extent]) > 0 ? view : view.map((edge, at) => Math.max(0, Math.min(edge, data.extent[at % 2])));
  const region = drawn.filter(isSeen).reduce((box, square) => box.map((edge, at) => (at < 2 ? Math.min : Math.max)(edge, spotOf(square)[at])), start);
  return { region, devices: drawn.filter((square) => gapBetween(region, spotOf(square)) === 0) };
}

/** @type {(title: string, devices: number[], loads: Uint32Array) => HTMLElement[]} */
function listingOf(title, devices, loads) {
  const rows = devices.map((square) => [
    ["Number", numberOf(square)],
    ...factsOf(square),
    [`${capital(noun)}s${whole ? "" : " served"}`, String(loads[square])],
    ["Neighbours", neighboursOf(square).map(([way, next]) => `${way[0]} ${numberOf(next)}`).join(", ")],
    ["Details", attributesOf(square).map((pair) => pair.join(": ")).join("; ")],
  ]);
  if (rows.length === 0) return [];
  const used = [...rows[0].keys()].filter((column) => rows.some((row) => row[column][1]));
  return [tagged("h2", title), tableOf(rows.map((row) => used.map((column) => row[column][1])), used.map((column) => rows[0][column][0]))];
}

/** @type {(devices: number[], unnumbered: number) => HTMLElement[]} */
function listings(devices, unnumbered) {
  if (devices.length > PRINTED_ROWS) return [tagged("p", `The map has ${counted(devices.length, data.shape)}, which is too many to list. Zoom in, or have segcover write a PDF.`)];
  const loads = new Uint32Array(squares.length / 4);
  for (const link of data.holders.keys()) squaresOf(link).forEach((square) => loads[square]++);
  return [
    ...(unnumbered > 0 ? [tagged("p", `The map has no room for the numbers of ${counted(unnumbered, data.shape)}. Zoom in to print them.`)] : []),
    ...listingOf(`${capital(data.shape)}s on this map`, devices.filter((square) => square < newSquares), loads),
    ...listingOf(`Existing ${data.shape}s on this map`, devices.filter((square) => square >= newSquares), loads),
  ];
}

window.onbeforeprint = () => {
  const { region: [left, bottom, right, top], devices } = toPrint();
  const [paper, listed] = [element("paper", HTMLCanvasElement), new Set(devices)];
  const scale = Math.min((PAPER.width - 2 * PAPER.edge) / (right - left), (PAPER.height - 2 * PAPER.edge) / (top - bottom), 2 * state.view.scale * Math.max(1, PAPER.width * devicePixelRatio / canvas.width));
  const [width, height] = [right - left, top - bottom].map((steps) => Math.ceil(scale * steps) + 2 * PAPER.edge);
  Object.assign(paper, { width: PAPER.density * width, height: PAPER.density * height });
  Object.assign(paper.style, { width: `${width}px`, marginBottom: `${PAPER.foot}px` });
  const painter = new Painter(paper, { x: (left + right) / 2, y: (bottom + top) / 2, scale }, PAPER.density);
  painter.includes = (square) => listed.has(square);
  Array.from(paintLayers(painter));
  const labels = placeNumbers(painter, PAPER.digits, []);
  paintNumbers(painter, labels, []);
  setScaleBar(element("paper-scale", HTMLElement), scale);
  element("listing", HTMLElement).replaceChildren(...listings(devices, visible.has("numbers") ? devices.length - labels.length : 0));
};
