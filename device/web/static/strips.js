// Each line's own ink, drawn above its text. The two are made equally wide, and scroll together.

import { byId } from "./dom.js";

const ZOOMS = [0.75, 1, 1.4, 2, 2.8];
const TALLEST_INK_PX = 52; // at the usual zoom; a short line is not blown up beyond this
const SMALLEST_TYPE_PX = 16;
const LARGEST_TYPE_PX = 30;
const MARGIN = 0.15; // of a line's height, around its ink

const text = byId("text");
const inks = new WeakMap(); // of each line, as a box on the upright page
// `sizes` are kept by ink, so that a line's type does not swell and shrink as it is corrected.
const fitted = { pageSize: [1, 1], zoom: 1, width: 0, sizes: new WeakMap() };

export function useInk(page, href) {
  fitted.pageSize = page.upright_size;
  text.style.setProperty("--page", `url("${href}")`);
}

export const forgetInk = () => text.style.removeProperty("--page");

export function giveInk(line, ink) {
  if (!ink) return line;
  inks.set(line, ink);
  return Object.assign(line, { className: "inked" });
}

function withMargin([x, y, width, height]) {
  const margin = MARGIN * height;
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

export function fitLines() {
  const lines = [...text.children].filter((line) => inks.has(line));
  const room = text.clientWidth - 2 * parseFloat(getComputedStyle(text).paddingLeft);
  if (room <= 0) return;
  const unmeasured = lines.filter((line) => !fitted.sizes.has(inks.get(line)));
  for (const line of unmeasured) line.style.fontSize = `${SMALLEST_TYPE_PX}px`;
  for (const line of unmeasured) fitted.sizes.set(inks.get(line), measured(line, room));
  const [pageWidth, pageHeight] = fitted.pageSize;
  for (const line of lines) {
    const { type, scale } = fitted.sizes.get(inks.get(line));
    line.style.fontSize = `${type}px`;
    for (const [name, value] of Object.entries({ ...withMargin(inks.get(line)), pageWidth, pageHeight }))
      line.style.setProperty(`--${name}`, `${value * scale}px`);
  }
}

function measured(line, room) {
  const range = document.createRange();
  range.selectNodeContents(line);
  const typed = range.getBoundingClientRect().width || 1;
  const { width, height } = withMargin(inks.get(line));
  const zoom = ZOOMS[fitted.zoom];
  // Type is never made too small to read. A line that then outgrows the pane takes its ink along.
  const scale = zoom * Math.min(Math.max(room, typed) / width, TALLEST_INK_PX / height);
  const type = (SMALLEST_TYPE_PX * width * scale) / typed;
  return { scale, type: Math.min(Math.max(type, SMALLEST_TYPE_PX * zoom), LARGEST_TYPE_PX * zoom) };
}

/** Show which part of its line's ink a word was read from. */
export function markInk(word, left, width) {
  for (const line of text.querySelectorAll(".marked")) line.classList.remove("marked");
  const line = word && word.closest(".inked");
  const scale = fitted.sizes.get(inks.get(line))?.scale;
  if (!scale) return;
  line.classList.add("marked");
  line.style.setProperty("--from", `${(left - withMargin(inks.get(line)).x) * scale}px`);
  line.style.setProperty("--across", `${width * scale}px`);
}

function fitAfresh() {
  fitted.sizes = new WeakMap();
  fitLines();
}

function zoomBy(steps) {
  fitted.zoom += steps;
  byId("zoom-out").disabled = fitted.zoom === 0;
  byId("zoom-in").disabled = fitted.zoom + 1 === ZOOMS.length;
  fitAfresh();
}

byId("zoom-in").onclick = () => zoomBy(1);
byId("zoom-out").onclick = () => zoomBy(-1);
new ResizeObserver(() => {
  if (text.offsetWidth === fitted.width) return;
  fitted.width = text.offsetWidth;
  requestAnimationFrame(fitAfresh);
}).observe(text);
document.fonts.addEventListener("loadingdone", fitAfresh);
