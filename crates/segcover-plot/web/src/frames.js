// Moving the view only shifts a finished bitmap; a sharp one is then drawn in slices of a few
// milliseconds, so that frames stay short however large the network is.
import { along, data } from "./data.js";
import { canvas } from "./dom.js";
import { paintLayers } from "./layers.js";
import { paintNumbers, placeNumbers, shifted } from "./numbers.js";
import { Painter } from "./painter.js";
import { state } from "./state.js";

/** @typedef {{bitmap: HTMLCanvasElement, view: import("./state.js").View}} Sheet */

const SLICE_MILLISECONDS = 7;
const REST_MILLISECONDS = 90;
const LEAST_DIGIT_PIXELS = 11;
const RING_PIXELS = 13;
/** So many numbers can follow the map while it is dragged. */
const MOVING_NUMBERS = 150;

/** @type {Sheet | null} The widest finished bitmap, which fills what the latest one lacks. */
let overview = null;
/** @type {Sheet | null} */
let latest = null;
/** @type {{sheet: Sheet, painter: Painter, steps: Generator<void, void>} | null} */
let job = null;
let lastChange = 0;
let isFrameDue = false;
/** @type {import("./numbers.js").Label[]} The numbers as they were last placed. */
export let placedNumbers = [];

/** @type {() => void} */
function startJob() {
  const bitmap = Object.assign(document.createElement("canvas"), { width: canvas.width, height: canvas.height });
  bitmap.getContext("2d", { willReadFrequently: true });
  const painter = new Painter(bitmap, state.view);
  painter.pen.fillStyle = "white";
  painter.pen.fillRect(0, 0, painter.width, painter.height);
  job = { sheet: { bitmap, view: state.view }, painter, steps: paintLayers(painter) };
}

/** @type {() => void} */
function continueJob() {
  const deadline = performance.now() + SLICE_MILLISECONDS;
  while (job && performance.now() < deadline) {
    if (job.steps.next().done) {
      latest = job.sheet;
      if (!overview || latest.view.scale <= overview.view.scale) overview = latest;
      job = null;
    } else {
      // Reading a pixel makes the browser draw now, so that the clock sees the cost.
      job.painter.pen.getImageData(0, 0, 1, 1);
    }
  }
}

/** @type {() => number[][]} What the controls hide of the map. */
function hiddenBoxes() {
  const { left, top } = canvas.getBoundingClientRect();
  const boxes = [...document.querySelectorAll("nav, #scale, #north:not([hidden])")].map((own) => own.getBoundingClientRect());
  return boxes.map((box) => shifted([box.left, box.top, box.right, box.bottom], [-left, -top]));
}

/** @type {(painter: Painter) => void} */
function paintSelection(painter) {
  const { links, square, point } = state.selection;
  if (square >= 0 && !data.isMarks) painter.stroke("black", 3, 0.08, () => painter.square(square));
  const stretches = square >= 0 && links.length !== 1 ? along?.stretches : null;
  if (stretches) painter.stroke("black", 3.5, 0, () => stretches.forEach((own, stretch) => own[2] === square && painter.stretch(stretch)));
  else painter.stroke("black", 3.5, 0, () => links.slice(0, 5000).forEach(painter.line));
  if (point) painter.stroke(data.palette.uncovered, 3, 0, () => painter.pen.arc(painter.x(point[0]), painter.y(point[1]), RING_PIXELS, 0, 2 * Math.PI));
  if (square >= 0) painter.stroke(data.palette.chosen, 1.5, 1, () => painter.device(square, 11));
}

/** @type {() => void} */
function frame() {
  const { view } = state;
  isFrameDue = false;
  if (latest?.view !== view && (!latest || performance.now() - lastChange > REST_MILLISECONDS)) {
    if (!job) startJob();
    continueJob();
  }
  const painter = new Painter(canvas, view);
  painter.pen.clearRect(0, 0, painter.width, painter.height);
  for (const sheet of new Set([overview, latest ?? job?.sheet])) {
    if (!sheet) continue;
    const zoom = view.scale / sheet.view.scale / devicePixelRatio;
    const [width, height] = [sheet.bitmap.width * zoom, sheet.bitmap.height * zoom];
    painter.pen.drawImage(sheet.bitmap, painter.x(sheet.view.x) - width / 2, painter.y(sheet.view.y) - height / 2, width, height);
  }
  paintSelection(painter);
  const [isAtRest, hidden] = [latest?.view === view, hiddenBoxes()];
  if (isAtRest) placedNumbers = placeNumbers(painter, LEAST_DIGIT_PIXELS, hidden, state.selection.square);
  if (isAtRest || (latest?.view.scale === view.scale && placedNumbers.length <= MOVING_NUMBERS)) paintNumbers(painter, placedNumbers, hidden);
  canvas.ariaBusy = String(!isAtRest);
  if (!isAtRest) requestFrame();
}

/** @type {() => void} */
export function requestFrame() {
  if (!isFrameDue) requestAnimationFrame(frame);
  isFrameDue = true;
  canvas.ariaBusy = "true";
}

/** @type {(hasOtherLayers: boolean) => void} */
export function paintAnew(hasOtherLayers) {
  if (hasOtherLayers) overview = null;
  job = null;
  lastChange = performance.now();
  requestFrame();
}
