// Each line's own ink, drawn above its text. The two are made equally wide, and scroll together.

import { byId } from "./dom.js";

const ZOOMS = [0.75, 1, 1.4, 2, 2.8];
const TALLEST_INK_PX = 52; // at the usual zoom; a short line is not blown up beyond this
const SMALLEST_TYPE_PX = 16;
const LARGEST_TYPE_PX = 30;
const MARGIN = 0.15; // of a line's height, around its ink

const text = byId("text");
const boxes = new WeakMap(); // of each line's ink, on the upright page
let pageSize = [1, 1];
let zoom = 1;

export function useInk(page, href) {
  pageSize = page.upright_size;
  text.style.setProperty("--page", `url("${href}")`);
}

export const forgetInk = () => text.style.removeProperty("--page");

export function giveInk(line, words) {
  if (!words.length) return line;
  const edges = (axis) => words.flatMap(({ upright_box: box }) => [box[axis], box[axis] + box[axis + 2]]);
  const [left, top] = [0, 1].map((axis) => Math.min(...edges(axis)));
  const [right, bottom] = [0, 1].map((axis) => Math.max(...edges(axis)));
  const margin = MARGIN * (bottom - top);
  boxes.set(line, [left - margin, top - margin, right - left + 2 * margin, bottom - top + 2 * margin]);
  line.className = "inked";
  return line;
}

export function fitLines() {
  const lines = [...text.children].filter((line) => boxes.has(line));
  const room = text.clientWidth - 2 * parseFloat(getComputedStyle(text).paddingLeft);
  if (!lines.length || room <= 0) return;
  for (const line of lines) line.style.fontSize = `${SMALLEST_TYPE_PX}px`;
  const typed = lines.map((line) => {
    const range = document.createRange();
    range.selectNodeContents(line);
    return range.getBoundingClientRect().width || 1;
  });
  lines.forEach((line, index) => {
    const [x, y, width, height] = boxes.get(line);
    // Type is never made too small to read. A line that then outgrows the pane takes its ink along.
    const scale = ZOOMS[zoom] * Math.min(Math.max(room, typed[index]) / width, TALLEST_INK_PX / height);
    const type = (SMALLEST_TYPE_PX * width * scale) / typed[index];
    const within = Math.min(Math.max(type, SMALLEST_TYPE_PX * ZOOMS[zoom]), LARGEST_TYPE_PX * ZOOMS[zoom]);
    line.style.fontSize = `${within}px`;
    const [pageWidth, pageHeight] = pageSize;
    for (const [name, value] of Object.entries({ x, y, width, height, pageWidth, pageHeight })) {
      line.style.setProperty(`--${name}`, `${value * scale}px`);
    }
    line.dataset.scale = scale;
  });
}

/** Show which part of its line's ink a word was read from. */
export function markInk(word, box) {
  for (const line of text.querySelectorAll(".marked")) line.classList.remove("marked");
  const line = word?.closest(".inked");
  if (!line || !boxes.has(line)) return;
  line.classList.add("marked");
  line.style.setProperty("--from", `${(box[0] - boxes.get(line)[0]) * line.dataset.scale}px`);
  line.style.setProperty("--across", `${box[2] * line.dataset.scale}px`);
}

function zoomBy(steps) {
  zoom += steps;
  byId("zoom-out").disabled = zoom === 0;
  byId("zoom-in").disabled = zoom + 1 === ZOOMS.length;
  fitLines();
}

byId("zoom-in").onclick = () => zoomBy(1);
byId("zoom-out").onclick = () => zoomBy(-1);
let fittedWidth = 0;
new ResizeObserver(() => {
  if (text.offsetWidth === fittedWidth) return;
  fittedWidth = text.offsetWidth;
  requestAnimationFrame(fitLines);
}).observe(text);
document.fonts.addEventListener("loadingdone", fitLines);
// A line that Enter has split off has no ink of its own.
text.addEventListener("input", () => {
  for (const line of text.querySelectorAll(".inked")) line.classList.toggle("inked", boxes.has(line));
});
