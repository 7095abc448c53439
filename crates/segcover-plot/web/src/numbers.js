// Where each device's number goes, so that it is read as that device's, and in full.
import { data, newSquares } from "./data.js";
import { numberOf, squaresWhere } from "./plan.js";
import { visible } from "./state.js";

/**
 * @typedef {import("./painter.js").Painter} Painter
 * @typedef {number[]} Box Left, top, right and bottom, in pixels.
 * @typedef {{square: number, size: number, box: Box, hasLeader: boolean}} Label Its box is measured from the marker.
 */

/** With less room than so many square digit sizes for each device, none is numbered. */
const LEAST_ROOM = 7;
/** How far a number may stand from its marker, in digit sizes. All but the first have a line to it. */
const DISTANCES = [0, 1.1, 2.2, 3.3, 4.4, 5.5];
const WAYS = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];
/** Another marker is at least so many pixels farther from a number than its own. */
const CLEARANCE = 3;
const CELL_PIXELS = 32;

/** @type {(a: Box, b: Box) => number} */
export const gapBetween = (a, b) => Math.hypot(Math.max(0, a[0] - b[2], b[0] - a[2]), Math.max(0, a[1] - b[3], b[1] - a[3]));
/** @type {(box: Box, by: number[]) => Box} */
export const shifted = (box, by) => box.map((edge, at) => edge + by[at % 2]);
/** @type {(size: number) => string} */
const fontOf = (size) => `600 ${size}px system-ui, sans-serif`;
/** @type {(box: Box, painter: Painter, covered: Box[]) => boolean} */
const isInFull = (box, painter, covered) => box[0] >= 1 && box[1] >= 1 && box[2] < painter.width && box[3] < painter.height && covered.every((other) => gapBetween(box, other) > 0);

/** The boxes that are taken. */
class Room {
  /** @type {Map<number, Box[]>} */
  cells = new Map();

  /** @type {(box: Box, reach: number) => number[]} */
  keys = (box, reach) => {
    const [left, top, right, bottom] = box.map((edge, at) => Math.floor((edge + (at < 2 ? -reach : reach)) / CELL_PIXELS));
    const columns = right - left + 1;
    return Array.from({ length: columns * (bottom - top + 1) }, (_, at) => (top + Math.floor(at / columns)) * 1e4 + left + (at % columns));
  };

  /** @type {(box: Box) => void} */
  take = (box) => this.keys(box, 0).forEach((key) => this.cells.get(key)?.push(box) ?? this.cells.set(key, [box]));

  /** @type {(box: Box, reach: number, own: Box) => boolean} */
  isFree = (box, reach, own) => this.keys(box, reach).every((key) => (this.cells.get(key) ?? []).every((other) => other === own || gapBetween(box, other) > reach));
}

/**
 * The numbers that have room, where `covered` is hidden from the reader. That of `first` is tried even in a crowd.
 * @type {(painter: Painter, leastSize: number, covered: Box[], first?: number) => Label[]}
 */
export function placeNumbers(painter, leastSize, covered, first = -1) {
  const shown = squaresWhere((square) => painter.centre(square) !== null && (square < newSquares || visible.has("existing")));
  const size = Math.round(Math.min(16, Math.max(leastSize, 1.3 * painter.marker)));
  const hasRoom = visible.has("numbers") && shown.length * LEAST_ROOM * size * size < painter.width * painter.height;
  const [half, room] = [0.6 * painter.marker, new Room()];
  // A gauge hangs under the marker, and is wider.
  const marker = data.loads.length > 0 ? [-2 * half, -half, 2 * half, 2.2 * half] : [-half, -half, half, half];
  const markers = new Map(shown.filter((square) => hasRoom || square === first).map((square) => [square, shifted(marker, painter.centre(square) ?? [])]));
  markers.forEach(room.take);
  painter.pen.font = fontOf(size);

  /** @type {(square: number, own: Box, distance: number) => Label | undefined} */
  const place = (square, own, distance) => {
    const halves = [painter.pen.measureText(numberOf(square)).width / 2, 0.45 * size];
    const centre = painter.centre(square) ?? [];
    for (const way of WAYS) {
      const gap = (1.5 + distance * size) / Math.hypot(...way);
      const middle = way.map((sign, axis) => sign * (Math.abs(marker[axis + 1 + sign] ?? 0) + gap + halves[axis]));
      const box = shifted([-halves[0], -halves[1], ...halves], middle);
      const placed = shifted(box, centre);
      if (isInFull(placed, painter, covered) && (room.isFree(placed, 1.5 + CLEARANCE, own) || (square === first && distance === DISTANCES.at(-1)))) {
        room.take(placed);
        return { square, size, box, hasLeader: distance > 0 };
      }
    }
  };
  /** @type {Map<number, Label>} */
  const labels = new Map();
  const turns = [...DISTANCES.map((distance) => ({ distance, squares: [first] })), ...DISTANCES.map((distance) => ({ distance, squares: [...markers.keys()] }))];
  for (const { distance, squares } of turns) {
    for (const square of squares) {
      const own = markers.get(square);
      const label = own && !labels.has(square) && place(square, own, distance);
      if (label) labels.set(square, label);
    }
  }
  return [...labels.values()];
}

/**
 * Leaves out those that the view would cut, so they may have been placed for another one.
 * @type {(painter: Painter, labels: Label[], covered: Box[]) => void}
 */
export function paintNumbers(painter, labels, covered) {
  const { pen } = painter;
  const whole = labels.flatMap((label) => {
    const centre = painter.centre(label.square);
    return centre && isInFull(shifted(label.box, centre), painter, covered) ? [{ ...label, centre, box: shifted(label.box, centre) }] : [];
  });
  painter.stroke(data.palette.numbers, 0.8, 0, () => {
    for (const { centre: [x, y], box } of whole.filter((label) => label.hasLeader)) {
      pen.moveTo(x, y);
      pen.lineTo(Math.max(box[0] - 1, Math.min(x, box[2] + 1)), Math.max(box[1], Math.min(y, box[3])));
    }
  });
  const size = whole[0]?.size ?? 1;
  Object.assign(pen, { font: fontOf(size), strokeStyle: "white", lineJoin: "round", lineWidth: size / 3.5 });
  for (const { square, box } of whole) {
    pen.strokeText(numberOf(square), box[0], box[3] - 0.1 * size);
    pen.fillText(numberOf(square), box[0], box[3] - 0.1 * size);
  }
}
