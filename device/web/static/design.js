// Drawing a form's fields on its blank, and saying what each holds.

import { call, get } from "./api.js";
import { byId, drawn, explained, guarded, setText, withAttributes } from "./dom.js";
import { chooseForm, formPath } from "./forms.js";
import { say } from "./language.js";

const SMALLEST = 0.008; // of the blank's width; a shorter drag is a tap
const PAUSE_MILLISECONDS = 500;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const sheet = byId("blank");
const inputs = Object.fromEntries(
  ["name", "kind", "choices", "length", "answer"].map((key) => [key, byId(`field-${key}`)]),
);
let form = null;
let chosen = null;
let drag = null; // { start, box }: the box is the chosen field's as the drag began, or null for a new one
let saves = Promise.resolve(true);
let timer = null;

export async function enter(name) {
  form = await get(`forms/${name}`);
  setText(byId("design-title"), form.name);
  const [width, height] = form.size;
  withAttributes(sheet, { viewBox: `0 0 ${width} ${height}` });
  withAttributes(sheet.querySelector("image"), { width, height, href: `/api/forms/${name}/blank` });
  byId("design-state").replaceChildren();
  choose(null);
}

export function leave() {
  if (timer) save();
}

function choose(field) {
  chosen = field;
  byId("field").hidden = !field;
  byId("design-help").hidden = Boolean(field);
  if (field) {
    for (const [key, input] of Object.entries(inputs)) input.value = [field[key] ?? ""].flat().join("، ");
    showWhatApplies();
  }
  draw();
}

function showWhatApplies() {
  inputs.choices.parentElement.hidden = chosen.kind !== "choice";
  inputs.length.parentElement.hidden = chosen.kind !== "number";
  inputs.answer.placeholder = chosen.kind === "tick" ? "true / false" : "";
}

function draw() {
  const size = form.size[0] / 55;
  const shapes = form.fields.flatMap((field, index) => {
    const [x, y, width, height] = field.box;
    const label = drawn("text", { x: x + width / 2, y: y + height / 2, "font-size": size });
    label.textContent = field.name;
    return [
      drawn("rect", { x, y, width, height, class: field === chosen ? "chosen" : "", "data-field": index }),
      label,
    ];
  });
  sheet.querySelector("g").replaceChildren(...shapes);
}

function changed() {
  draw();
  byId("design-state").replaceChildren(say("saving"));
  clearTimeout(timer);
  timer = setTimeout(save, PAUSE_MILLISECONDS);
}

/** Resolves to whether the scanner took the fields. If not, its reason stays in view. */
function save() {
  clearTimeout(timer);
  timer = null;
  const { name, fields } = form;
  const report = (isSaved, ...content) => {
    if (!timer) byId("design-state").replaceChildren(...content);
    return isSaved;
  };
  const put = () => call("PUT", formPath(name), { fields });
  return (saves = saves.then(put).then(
    () => report(true, say("saved")),
    (error) => report(false, ...explained(error)),
  ));
}

function add(box) {
  let number = form.fields.length + 1;
  const nameFor = () => `${say("field")} ${number}`;
  while (form.fields.some((field) => field.name === nameFor())) number += 1;
  form.fields.push({ name: nameFor(), kind: "text", box });
  choose(form.fields.at(-1));
}

function startNaming() {
  changed();
  inputs.name.focus();
  inputs.name.select();
}

function pointOf({ clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(sheet.getScreenCTM().inverse());
  return [x, y].map((value, axis) => Math.round(Math.min(Math.max(value, 0), form.size[axis])));
}

/** `box`, kept on the blank. */
function within(box) {
  const sides = [0, 1].map((axis) => Math.min(Math.max(box[axis + 2], 8), form.size[axis]));
  return [...[0, 1].map((axis) => Math.min(Math.max(box[axis], 0), form.size[axis] - sides[axis])), ...sides];
}

sheet.onpointerdown = (event) => {
  event.preventDefault();
  sheet.setPointerCapture(event.pointerId);
  choose(form.fields[event.target.dataset.field] ?? null);
  drag = { start: pointOf(event), box: chosen && [...chosen.box] };
};
sheet.onpointermove = (event) => {
  if (!drag) return;
  const moved = pointOf(event).map((value, axis) => value - drag.start[axis]);
  if (drag.box) chosen.box = within(drag.box.map((value, place) => value + (moved[place] ?? 0)));
  else if (Math.min(...moved.map(Math.abs)) > SMALLEST * form.size[0]) {
    const box = within([
      ...drag.start.map((value, axis) => value + Math.min(moved[axis], 0)),
      ...moved.map(Math.abs),
    ]);
    if (chosen) chosen.box = box;
    else add(box);
  }
  draw();
};
sheet.onpointerup = sheet.onpointercancel = () => {
  if (drag && chosen && !drag.box) startNaming();
  else if (drag && chosen && String(drag.box) !== String(chosen.box)) changed();
  drag = null;
};
// The arrows move the chosen field, and with Shift they size it. Space goes to the next field.
sheet.onkeydown = (event) => {
  if (event.key === " ") choose(form.fields[form.fields.indexOf(chosen) + 1] ?? form.fields[0] ?? null);
  else if (ARROWS[event.key] && chosen) {
    const step = ARROWS[event.key].map((sign) => sign * Math.ceil(form.size[0] / 200));
    const change = event.shiftKey ? [0, 0, ...step] : [...step, 0, 0];
    chosen.box = within(chosen.box.map((value, place) => value + change[place]));
    changed();
  } else return;
  event.preventDefault();
};

byId("field").oninput = inputs.kind.onchange = () => {
  const { name, kind, choices, length, answer } = Object.fromEntries(
    Object.entries(inputs).map(([key, input]) => [key, input.value.trim()]),
  );
  for (const key of ["choices", "length", "answer"]) delete chosen[key];
  Object.assign(
    chosen,
    { name, kind },
    answer && { answer },
    kind === "number" && length && { length: Number(length) },
  );
  if (kind === "choice")
    chosen.choices = choices
      .split(/[,،]/)
      .map((each) => each.trim())
      .filter(Boolean);
  showWhatApplies();
  changed();
};
byId("field").onsubmit = (event) => event.preventDefault();
byId("add-field").onclick = () => {
  const [x, y, width, height] =
    form.fields.at(-1)?.box ?? [0.2, 0.15, 0.5, 0.07].map((share) => Math.round(share * form.size[0]));
  add(within([x, Math.round(y + 1.3 * height), width, height]));
  startNaming();
};
byId("remove-field").onclick = () => {
  form.fields = form.fields.filter((field) => field !== chosen);
  choose(null);
  changed();
};
byId("use-form").onclick = guarded(async () => {
  if (!(await save())) return;
  await chooseForm(form.name);
  location.hash = "#/";
});
