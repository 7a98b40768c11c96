// Drawing a form's fields on its blank, and saying what each holds.

import { get } from "./api.js";
import { drawBoxes, watchBoxes, within } from "./boxes.js";
import { byId, confirmed, element, explained, guarded, setText, toast, withAttributes } from "./dom.js";
import { keptDraft, mustBeSaved } from "./drafts.js";
import { FormDraft, newId } from "./form_draft.js";
import { chooseForm } from "./forms.js";
import { historyKey } from "./history.js";
import { say } from "./language.js";

const sheet = byId("blank");
const inputs = Object.fromEntries(
  ["name", "kind", "choices", "length", "answer"].map((key) => [key, byId(`field-${key}`)]),
);
// `filledFrom` is the field as the inputs show it. They are not filled again under whoever is typing.
const open = { path: null, draft: null, chosenId: null, filledFrom: null, told: null };

const chosen = () => open.draft?.fields.find((field) => field.id === open.chosenId);
const unfinished = () => open.draft.fields.filter((field) => open.draft.unfinished.has(field.id));

export async function enter(name) {
  const path = (open.path = `forms/${name}`);
  const draft = keptDraft(path) ?? new FormDraft(path, await get(path));
  if (open.path !== path) return;
  setText(byId("design-title"), draft.remote.name);
  const [width, height] = draft.remote.size;
  withAttributes(sheet, { viewBox: `0 0 ${width} ${height}` });
  withAttributes(sheet.querySelector("image"), { width, height, href: `/api/${path}/blank?${newId()}` });
  open.draft = Object.assign(draft, { onChange: show });
  choose(unfinished()[0]);
  if (keptDraft(path)) await draft.catchUp();
}

export function leave() {
  const { draft } = open;
  Object.assign(open, { path: null, draft: null, chosenId: null });
  sheet.querySelector("g").replaceChildren();
  sheet.querySelector("image").removeAttribute("href");
  byId("field").hidden = true;
  if (!draft) return;
  draft.onChange = () => {};
  draft.save().then(() => draft.isUnfinished && toast(say("design.left", { name: draft.remote.name })));
}

export const refresh = () => open.draft && describe();

function choose(field) {
  open.chosenId = field?.id;
  show();
}

function show() {
  const [{ draft }, field] = [open, chosen()];
  byId("field").hidden = !field;
  byId("design-help").hidden = Boolean(field);
  if (field && field !== open.filledFrom) {
    open.filledFrom = field;
    for (const [key, input] of Object.entries(inputs)) {
      const value = typeof field[key] === "boolean" ? say(`tick.${field[key]}`) : field[key];
      input.value = [value ?? ""].flat().join("، ");
    }
  }
  inputs.choices.parentElement.hidden = field?.kind !== "choice";
  inputs.length.parentElement.hidden = field?.kind !== "number";
  drawBoxes(draft.fields, field, (each) => draft.unfinished.has(each.id));
  describe();
}

function describe() {
  const { history, progress } = open.draft;
  inputs.answer.placeholder = chosen()?.kind === "tick" ? `${say("tick.true")} / ${say("tick.false")}` : "";
  byId("undo-design").disabled = !history.past.length;
  byId("redo-design").disabled = !history.future.length;
  const faults = unfinished().map((field) => {
    const [reason] = explained(open.draft.unfinished.get(field.id).error);
    return `${say("design.unfinished", { name: field.name })} ${reason.textContent}`;
  });
  const state = progress && say(faults.length && progress === "saved" ? "design.rest_saved" : progress);
  const told = JSON.stringify([faults, state]);
  if (open.told === told) return; // A screen reader would say it all again.
  open.told = told;
  const lines = faults.map((fault) => element("strong", {}, fault));
  byId("design-state").replaceChildren(...lines, state);
}

function change(field, label) {
  open.draft.edit(
    open.draft.fields.map((each) => (each.id === field.id ? field : each)),
    label,
  );
}

function add(box, label) {
  const { fields } = open.draft;
  let number = fields.length + 1;
  const nameFor = () => `${say("field")} ${number}`;
  while (fields.some((field) => field.name === nameFor())) number += 1;
  open.chosenId = newId();
  open.draft.edit([...fields, { id: open.chosenId, name: nameFor(), kind: "text", box }], label);
}

function startNaming() {
  inputs.name.focus();
  inputs.name.select();
}

function typedField() {
  const { name, kind, choices, length, answer } = Object.fromEntries(
    Object.entries(inputs).map(([key, input]) => [key, input.value.trim()]),
  );
  const field = { id: open.chosenId, name, kind, box: chosen().box };
  if (answer)
    field.answer = kind === "tick" ? ({ yes: true, no: false }[answer.toLowerCase()] ?? answer) : answer;
  if (kind === "number" && length) field.length = Number(length);
  if (kind === "choice") field.choices = choices.split(/\s*[,،]\s*/).filter(Boolean);
  return field;
}

watchBoxes({
  fields: () => open.draft?.fields ?? [],
  chosen,
  choose,
  add,
  setBox: (box, label) => chosen() && change({ ...chosen(), box }, label),
  onAdded: startNaming,
});
byId("field").oninput = inputs.kind.onchange = ({ target }) => {
  open.filledFrom = typedField();
  change(open.filledFrom, `${target.id} ${open.chosenId}`);
};
byId("field").onsubmit = (event) => event.preventDefault();
byId("add-field").onclick = () => {
  const first = [0.2, 0.15, 0.5, 0.07].map((share) => Math.round(share * open.draft.remote.size[0]));
  const [x, y, width, height] = open.draft.fields.at(-1)?.box ?? first;
  add(within([x, Math.round(y + 1.3 * height), width, height]));
  startNaming();
};
byId("remove-field").onclick = async () => {
  const { id, name } = chosen();
  if (await confirmed(say("field.ask_remove", { name })))
    open.draft?.edit(open.draft.fields.filter((field) => field.id !== id));
};
for (const way of ["undo", "redo"]) byId(`${way}-design`).onclick = () => open.draft.step(way);
addEventListener("keydown", (event) => {
  const way = open.draft && !event.target.closest?.("dialog") && historyKey(event);
  if (!way) return;
  event.preventDefault();
  open.draft.step(way);
});
byId("use-form").onclick = guarded(async () => {
  const { draft } = open;
  await mustBeSaved();
  if (draft.isUnfinished) {
    choose(unfinished()[0]);
    return toast(say("design.unfinished", chosen()));
  }
  await chooseForm(draft.remote.name);
  location.hash = "#/";
});
