// Marking a sheet's four corners on its photograph, by dragging or with the arrow keys.

import { byId, withAttributes } from "./dom.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEY_STEP = 0.01;

const dialog = byId("cropping");
const photograph = dialog.querySelector("img");
const handles = [...dialog.querySelectorAll(".corner")];
let corners; // as shares of the photograph's width and height

/** Resolves to `{ corners }`, or to null if that was cancelled. */
export function askForCorners(path) {
  corners = [
    [0.1, 0.1],
    [0.9, 0.1],
    [0.9, 0.9],
    [0.1, 0.9],
  ];
  photograph.src = `/api/${path}/photograph`;
  draw();
  dialog.returnValue = "no";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      photograph.removeAttribute("src");
      resolve(dialog.returnValue === "yes" ? { corners } : null);
    };
  });
}

function draw() {
  withAttributes(dialog.querySelector("polygon"), { points: corners.join(" ") });
  corners.forEach(([x, y], index) =>
    Object.assign(handles[index].style, { left: `${100 * x}%`, top: `${100 * y}%` }),
  );
}

function place(index, point) {
  corners[index] = point.map((share) => Math.min(1, Math.max(0, share)));
  draw();
}

handles.forEach((handle, index) => {
  handle.onpointerdown = (event) => handle.setPointerCapture(event.pointerId);
  handle.onpointermove = ({ pointerId, clientX, clientY }) => {
    const { left, top, width, height } = photograph.getBoundingClientRect();
    if (handle.hasPointerCapture(pointerId))
      place(index, [(clientX - left) / width, (clientY - top) / height]);
  };
  handle.onkeydown = (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    place(
      index,
      corners[index].map((share, axis) => share + KEY_STEP * ARROWS[event.key][axis]),
    );
  };
});
