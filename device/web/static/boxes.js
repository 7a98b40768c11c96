// The boxes on a form's blank: drawing, moving and sizing them, by mouse, finger or keys.

import { byId, drawn } from "./dom.js";

const SMALLEST = 0.008; // of the blank's width; a shorter drag is a tap
const SMALLEST_SIDE = 8; // pixels of the blank
const REACH_PX = { mouse: 8, pen: 12, touch: 20 }; // on the screen, from a corner or an edge
const HANDLE_PX = 6;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const sheet = byId("blank");
const size = () => [sheet.viewBox.baseVal.width, sheet.viewBox.baseVal.height];
const onBlank = (pixels) => pixels / (sheet.getScreenCTM()?.a || 1);

export function drawBoxes(fields, chosen, isUnfinished) {
  const shapes = fields.flatMap((field) => {
    const [x, y, width, height] = field.box;
    const label = drawn("text", { x: x + width / 2, y: y + height / 2, "font-size": size()[0] / 55 });
    label.textContent = field.name;
    const look = `${field === chosen ? "chosen" : ""} ${isUnfinished(field) ? "unfinished" : ""}`;
    return [drawn("rect", { x, y, width, height, class: look }), label];
  });
  const [x, y, width, height] = chosen?.box ?? [];
  for (const cx of chosen ? [x, x + width] : [])
    for (const cy of [y, y + height]) shapes.push(drawn("circle", { cx, cy, r: onBlank(HANDLE_PX) }));
  sheet.querySelector("g").replaceChildren(...shapes);
}

/** `box`, kept on the blank. */
export function within(box) {
  const sides = [0, 1].map((axis) => Math.min(Math.max(box[axis + 2], SMALLEST_SIDE), size()[axis]));
  return [...[0, 1].map((axis) => Math.min(Math.max(box[axis], 0), size()[axis] - sides[axis])), ...sides];
}

function pointOf({ clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(sheet.getScreenCTM().inverse());
  return [x, y].map((value, axis) => Math.round(Math.min(Math.max(value, 0), size()[axis])));
}

/** On each axis: -1 at the box's first edge, 1 at its second, 0 between them. Null if `point` misses it. */
function gripOn(box, point, reach) {
  const grip = [0, 1].map((axis) => {
    const [from, inside] = [point[axis] - box[axis], Math.min(reach, box[axis + 2] / 4)];
    if (from < -reach || from > box[axis + 2] + reach) return null;
    return from < inside ? -1 : from > box[axis + 2] - inside ? 1 : 0;
  });
  return grip.includes(null) ? null : grip;
}

function dragged(box, grip, moved) {
  if (!grip.some(Boolean)) return within(box.map((value, place) => value + (moved[place] ?? 0)));
  const [across, down] = [0, 1].map((axis) => {
    const edges = [box[axis], box[axis] + box[axis + 2]];
    if (grip[axis]) edges[(grip[axis] + 1) / 2] += moved[axis];
    return edges.map((edge) => Math.min(Math.max(edge, 0), size()[axis])).sort((one, other) => one - other);
  });
  return within([across[0], down[0], across[1] - across[0], down[1] - down[0]]);
}

/** `design` has fields(), chosen(), choose(field), add(box, label), setBox(box, label) and onAdded(). */
export function watchBoxes(design) {
  let drag = null; // { start, box, grip, isNew, hasMoved }; it is also the label of its edits

  function grabbed(event) {
    const [point, chosen] = [pointOf(event), design.chosen()];
    const reach = onBlank(REACH_PX[event.pointerType] ?? REACH_PX.mouse);
    const grip = chosen && gripOn(chosen.box, point, reach);
    const field = design.fields().findLast((each) => gripOn(each.box, point, 0));
    // Beside an edge there may be another box, or the place for one. A corner has its handle.
    if (grip && (grip.every(Boolean) || gripOn(chosen.box, point, reach / 4))) return { field: chosen, grip };
    return { field, grip: field && gripOn(field.box, point, reach) };
  }

  sheet.onpointerdown = (event) => {
    event.preventDefault();
    sheet.setPointerCapture(event.pointerId);
    sheet.focus({ preventScroll: true });
    const [start, { field, grip }] = [pointOf(event), grabbed(event)];
    drag = { start, box: field?.box ?? [...start, 0, 0], grip: grip ?? [1, 1], isNew: !field };
    design.choose(field);
  };
  sheet.onpointermove = (event) => {
    if (!drag) return (sheet.dataset.grip = grabbed(event).grip ?? "");
    const moved = pointOf(event).map((value, axis) => value - drag.start[axis]);
    const distance = (drag.isNew ? Math.min : Math.max)(...moved.map(Math.abs));
    if (!drag.hasMoved && distance <= SMALLEST * size()[0] * (drag.isNew ? 1 : 0.5)) return;
    const box = dragged(drag.box, drag.grip, moved);
    if (drag.isNew && !drag.hasMoved) design.add(box, drag);
    else design.setBox(box, drag);
    drag.hasMoved = true;
  };
  sheet.onpointerup = sheet.onpointercancel = () => {
    if (drag?.isNew && drag.hasMoved) design.onAdded();
    drag = null;
  };
  // The arrows move the chosen field, and with Shift they size it. Space goes to the next field.
  sheet.onkeydown = (event) => {
    const [fields, chosen] = [design.fields(), design.chosen()];
    if (event.key === " ") design.choose(fields[fields.indexOf(chosen) + 1] ?? fields[0]);
    else if (ARROWS[event.key] && chosen) {
      const step = ARROWS[event.key].map((sign) => sign * Math.ceil(size()[0] / 200));
      const change = event.shiftKey ? [0, 0, ...step] : [...step, 0, 0];
      design.setBox(within(chosen.box.map((value, place) => value + change[place])), `keys ${chosen.id}`);
    } else return;
    event.preventDefault();
  };
}
