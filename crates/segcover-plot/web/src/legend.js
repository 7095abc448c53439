// The switches of the layers, the way to what is not covered, and north.
import { along, avoided, data, heaviest, keptInside, marks, missed, newSquares, shades, sites, squares, traces, whole } from "./data.js";
import { element } from "./dom.js";
import { describeAgain, leadToLink, list } from "./panel.js";
import { capital, counted, isMissed, isShared, linksWhere, noun } from "./plan.js";
import { state, visible } from "./state.js";
import { show } from "./view.js";

/** @type {[import("./data.js").Layer, string, boolean][]} Each layer, its name, and whether it has anything. */
const legend = [
  ["squares", along ? "Reached" : data.isMarks ? "Served by" : `${capital(data.shape)}s`, true],
  ["existing", `Existing ${data.shape}s`, data.existing.length > 0],
  ["numbers", "Numbers", squares.length > 0],
  ["links", along ? "Out of reach" : `${capital(noun)}s`, !data.isPoints || along !== null],
  ["ends", data.isPoints ? "Covered points" : "Covered ends", !whole && (!along || data.isPoints)],
  ["uncovered", whole && !whole.isUnsplit ? "Gaps" : `Uncovered ${noun}s`, whole ? missed.size > 0 : !along?.devices && data.holders.includes(0)],
  ["chosen", data.chosen.length > 0 ? "Chosen sites" : data.shape === "page" ? "Centres" : "Devices", newSquares > 0],
  ["sites", "Unused sites", sites.length > 0],
  ["background", "Background", shades.length + traces.length > 0],
  ["avoid", "Zones to avoid", avoided.length > 0],
  ["inside", "Zones to keep inside", keptInside.length > 0],
  ["weights", "Certificate weights", heaviest > 0 || marks.length > 0],
];
for (const [layer, name] of legend.filter(([, , isPresent]) => isPresent)) {
  const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: visible.has(layer) });
  const swatch = Object.assign(document.createElement("span"), { className: "swatch" });
  swatch.style.background = data.palette[layer === "links" && along?.devices ? "uncovered" : layer];
  box.onchange = () => {
    if (!visible.delete(layer)) visible.add(layer);
    show(state.view, true);
    describeAgain();
  };
  element("layers", HTMLElement).appendChild(document.createElement("label")).append(box, swatch, name);
}

const arrow = element("north", HTMLElement);
arrow.hidden = !data.north;
if (data.north) arrow.style.rotate = `${Math.atan2(...data.north)}rad`;

const uncovered = linksWhere(isMissed);
const shortfall = `${counted(uncovered.length)} not ${isShared ? "fully " : ""}covered`;
Object.assign(element("uncovered", HTMLButtonElement), { hidden: uncovered.length === 0, textContent: shortfall }).onclick = () => {
  list(shortfall, uncovered.map(leadToLink));
  leadToLink(uncovered[0])[1]();
};
