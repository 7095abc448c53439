// What is said of a device, on the screen and on paper alike.
import { data } from "./data.js";
import { siteNameOf } from "./plan.js";

const DIRECTIONS = ["North", "East", "South", "West"];

/** @type {(square: number) => string[][]} Each name and its value, which may be empty. All devices have the same names. */
export function factsOf(square) {
  const [position, degrees, spot] = data.places[square];
  const [latitude, longitude] = degrees?.split(" ") ?? [];
  const facts = { Site: siteNameOf(square), Type: data.types[square], "x, y": position, Latitude: latitude, Longitude: longitude, "On link": spot, Load: data.loads[square]?.[1] };
  return Object.entries(facts).map(([name, value]) => [name, value ?? ""]);
}

/** @type {(square: number) => string[][]} The cost and the attributes of its site. */
export const attributesOf = (square) => data.chosen[square]?.details ?? [];

/** @type {(square: number) => [string, number][]} */
export const neighboursOf = (square) => (data.places[square][3] ?? []).flatMap((next, way) => (next === null ? [] : [[DIRECTIONS[way], next]]));
