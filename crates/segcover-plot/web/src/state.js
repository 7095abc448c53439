// What the reader has chosen to see.
import { along, data, sites } from "./data.js";

/**
 * @typedef {{x: number, y: number, scale: number}} View The centre, and the pixels to a step.
 * @typedef {{links: number[], square: number, point?: number[]}} Selection A square of -1 is none. The point gets a ring.
 */

/** @type {Set<import("./data.js").Layer>} */
export const visible = new Set(["links", "squares", "ends", "sites", "chosen", "numbers", "existing", "uncovered", "avoid", "inside", "background"]);
// A dot on each node would hide the network.
if (along && sites.length > data.holders.length) visible.delete("sites");

/** @type {{view: View, selection: Selection}} */
export const state = { view: { x: 0, y: 0, scale: 1 }, selection: { links: [], square: -1 } };
