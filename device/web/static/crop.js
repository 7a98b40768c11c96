// Marking a sheet's four corners on its photograph, by dragging or with the arrow keys.

import { get } from "./api.js";
import { byId, setText, withAttributes } from "./dom.js";
import { say } from "./language.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEY_STEP = 0.01;
const SMALLEST_TURN = 0.003; // the area that a corner's two sides span, as a share of the photograph

const dialog = byId("cropping");
const photograph = dialog.querySelector("img");
const handles = [...dialog.querySelectorAll(".corner")];
let corners; // as shares of the photograph's width and height

/** Resolves to `{ corners }`, or to null if that was cancelled. */
export async function askForCorners(path) {
  ({ corners } = await get(`${path}/framing`));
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

/** Whether the outline turns the same way at each corner, as a sheet's does. */
function isConvex() {
  const turns = corners.map(([x, y], index) => {
    const [[fromX, fromY], [toX, toY]] = [corners.at(index - 1), corners[(index + 1) % 4]];
    return (x - fromX) * (toY - y) - (y - fromY) * (toX - x);
  });
  return turns.every((turn) => turn > SMALLEST_TURN) || turns.every((turn) => turn < -SMALLEST_TURN);
}

function draw() {
  dialog.querySelector("[value=yes]").disabled = !isConvex();
  dialog.classList.toggle("bent", !isConvex());
  setText(byId("crop-help"), say(isConvex() ? "crop.help" : "crop.bent"));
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
