// The mouse, fingers, keys and buttons.
import { canvas, element } from "./dom.js";
import { selectAt } from "./pick.js";
import { search } from "./search.js";
import { state } from "./state.js";
import { pan, pointAt, show, showAll, zoom } from "./view.js";

/** How far a pointer may stray, or miss. */
const CLICK_PIXELS = 6;
const TAP_PIXELS = 12;

/** @type {Map<number, PointerEvent>} */
const pointers = new Map();
let travelled = 0;

canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  travelled = pointers.size > 0 ? Infinity : 0;
  pointers.set(event.pointerId, event);
};
canvas.onpointermove = (event) => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  pointers.set(event.pointerId, event);
  const other = [...pointers.values()].find((pointer) => pointer !== event);
  /** @type {(a: PointerEvent, b: PointerEvent) => number} */
  const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  travelled += apart(event, before);
  if (other) zoom(apart(event, other) / (apart(before, other) || 1), pointAt(other.clientX, other.clientY));
  else pan(event.clientX - before.clientX, event.clientY - before.clientY);
};
canvas.onpointerup = (event) => {
  const pixels = event.pointerType === "touch" ? TAP_PIXELS : CLICK_PIXELS;
  if (pointers.delete(event.pointerId) && travelled < pixels) selectAt(pointAt(event.clientX, event.clientY), pixels);
};
canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
canvas.onwheel = (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 0.003 : 0.08)), pointAt(event.clientX, event.clientY));
};

/** @type {Partial<Record<string, () => void>>} */
const keys = {
  ArrowLeft: () => pan(80, 0),
  ArrowRight: () => pan(-80, 0),
  ArrowUp: () => pan(0, 80),
  ArrowDown: () => pan(0, -80),
  "+": () => zoom(2),
  "=": () => zoom(2),
  "-": () => zoom(0.5),
  0: showAll,
};
document.onkeydown = (event) => {
  const action = keys[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey || event.target === element("query", HTMLInputElement)) return;
  event.preventDefault();
  action();
};
element("zoom-in", HTMLElement).onclick = () => zoom(2);
element("zoom-out", HTMLElement).onclick = () => zoom(0.5);
element("zoom-all", HTMLElement).onclick = showAll;
element("search", HTMLElement).onsubmit = (event) => {
  event.preventDefault();
  const field = element("query", HTMLInputElement);
  // A phone's keyboard would hide the result.
  if (matchMedia("(pointer: coarse)").matches) field.blur();
  if (field.value.trim()) search(field.value.trim());
};

let hasView = false;
new ResizeObserver(() => {
  // While it prints, the browser hides the canvas.
  if (canvas.clientWidth === 0) return;
  canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
  if (hasView) show(state.view);
  else showAll();
  hasView = true;
}).observe(canvas);
