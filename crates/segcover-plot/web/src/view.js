// Panning and zooming.
import { data } from "./data.js";
import { canvas, element } from "./dom.js";
import { paintAnew } from "./frames.js";
import { state } from "./state.js";

/** @type {(width: number, height: number) => number} */
const scaleToFit = (width, height) => 0.92 * Math.min(canvas.clientWidth / width, canvas.clientHeight / height);

/** @type {(bar: HTMLElement, scale: number) => void} */
export function setScaleBar(bar, scale) {
  const room = (140 / scale) * data.step;
  const power = 10 ** Math.floor(Math.log10(room));
  const length = Number((([5, 2].find((digit) => digit * power <= room) ?? 1) * power).toPrecision(1));
  bar.style.width = `${(length / data.step) * scale}px`;
  bar.textContent = !data.isMetric ? String(length) : length >= 1000 ? `${length / 1000} km` : `${length} m`;
}

/** @type {(next: import("./state.js").View, hasOtherLayers?: boolean) => void} */
export function show(next, hasOtherLayers = false) {
  state.view = { ...next };
  setScaleBar(element("scale", HTMLElement), next.scale);
  paintAnew(hasOtherLayers);
}

/** @type {() => void} */
export const showAll = () => show({ x: data.extent[0] / 2, y: data.extent[1] / 2, scale: scaleToFit(...data.extent) });
/** @type {(right: number, down: number) => void} */
export const pan = (right, down) => show({ ...state.view, x: state.view.x - right / state.view.scale, y: state.view.y + down / state.view.scale });

/** @type {(clientX: number, clientY: number) => [number, number]} */
export function pointAt(clientX, clientY) {
  const box = canvas.getBoundingClientRect();
  return [state.view.x + (clientX - box.left - box.width / 2) / state.view.scale, state.view.y - (clientY - box.top - box.height / 2) / state.view.scale];
}

/** @type {(factor: number, fixed?: [number, number]) => void} */
export function zoom(factor, [x, y] = [state.view.x, state.view.y]) {
  const scale = Math.max(scaleToFit(...data.extent) / 4, Math.min(state.view.scale * factor, 3000 / data.side));
  show({ x: x + ((state.view.x - x) * state.view.scale) / scale, y: y + ((state.view.y - y) * state.view.scale) / scale, scale });
}

/** @type {(box: Iterable<number>) => void} */
export function goTo([x1, y1, x2, y2]) {
  const room = 4 * data.side;
  show({ x: (x1 + x2) / 2, y: (y1 + y2) / 2, scale: scaleToFit(Math.abs(x2 - x1) + room, Math.abs(y2 - y1) + room) });
}
