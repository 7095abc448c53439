// Questions about the plan. A square is any device, from 0, the existing ones after the others.
import { along, bendStarts, bends, data, links, missed, newSquares, squares, vertexStarts, vertices, whole } from "./data.js";

/** @type {(word: string) => string} */
export const capital = (word) => word[0].toUpperCase() + word.slice(1);
export const noun = whole ? "feature" : data.isPoints ? "point" : "link";
/** Whether a link may depend on several devices, and so be covered in part. */
export const isShared = Boolean(whole || along?.devices || data.backups);

/** @type {(count: number, word?: string) => string} */
export const counted = (count, word = noun) => `${count.toLocaleString("en")} ${word}${count === 1 ? "" : "s"}`;
/** @type {(accepts: (link: number) => boolean) => number[]} */
export const linksWhere = (accepts) => [...data.holders.keys()].filter(accepts);
/** @type {(accepts: (square: number) => boolean) => number[]} */
export const squaresWhere = (accepts) => [...Array(squares.length / 4).keys()].filter(accepts);
/** @type {(link: number) => number} */
export const squareOf = (link) => Math.floor(data.holders[link] / 2) - 1;
/** @type {(link: number) => number[]} */
export const squaresOf = (link) => whole?.pages[link] ?? along?.devices?.[link] ?? data.backups?.[link] ?? (data.holders[link] ? [squareOf(link)] : []);
/** @type {(square: number) => [number, number]} */
export const centreOf = (square) => [(squares[4 * square] + squares[4 * square + 2]) / 2, (squares[4 * square + 1] + squares[4 * square + 3]) / 2];
/** @type {(link: number) => boolean} */
export const isMissed = (link) => (whole || along?.devices ? missed.has(link) : data.holders[link] === 0);
/** @type {(link: number) => string} */
export const labelOf = (link) => data.labels[link] ?? String(link + 1);
/** @type {(square: number) => string} */
export const numberOf = (square) => (square < newSquares ? String(square + 1) : `E${square - newSquares + 1}`);
/** @type {(square: number) => string} */
export const nameOf = (square) => `${square < newSquares ? capital(data.shape) : `Existing ${data.shape}`} ${numberOf(square)}`;
/** @type {(square: number) => string} */
export const siteNameOf = (square) => (square < newSquares ? data.siteNames[data.chosen[square]?.site ?? -1] : data.existingNames[square - newSquares]) ?? "";

/**
 * The parts of a figure. A kind is 0 for a line or a point, 1 for a ring, and 2 for a hole.
 * @type {(link: number) => {kind: number, points: Float64Array}[]}
 */
export function partsOf(link) {
  let past = vertexStarts[link];
  return (whole?.parts[link] ?? []).map((part) => ({ kind: part % 3, points: vertices.subarray(past, (past += 2 * Math.floor(part / 3))) }));
}

/**
 * Visits each straight piece of a link.
 * @type {(link: number, visit: (x1: number, y1: number, x2: number, y2: number) => void) => void}
 */
export function eachPiece(link, visit) {
  if (whole) {
    for (const { points } of partsOf(link)) {
      const step = points.length > 2 ? 2 : 0;
      for (let at = step; at < points.length; at += 2) visit(points[at - step], points[at - step + 1], points[at], points[at + 1]);
    }
    return;
  }
  let [x, y] = [links[4 * link], links[4 * link + 1]];
  for (let at = bendStarts[link]; at < bendStarts[link + 1]; at += 2) {
    visit(x, y, bends[at], bends[at + 1]);
    [x, y] = [bends[at], bends[at + 1]];
  }
  visit(x, y, links[4 * link + 2], links[4 * link + 3]);
}
