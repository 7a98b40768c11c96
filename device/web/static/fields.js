// One value of a filled-in form, beside its ink and ready to be corrected: on its page, or in a table.

import { scanner } from "./api.js";
import { element, explained, withAttributes } from "./dom.js";
import { say } from "./language.js";

const MARKS = { right: "✓", wrong: "✗", check: "?" };

export const isDoubtful = (field) =>
  field.confidence < scanner.status.limits.field_confidence || field.mark === "check";

export const marksOf = ({ marks }) => (marks ? say(marks.check ? "marks.check" : "marks", marks) : "");

/** The cell has `show()`, to call whenever the `ValuesDraft` has changed. */
export function fieldCell(draft, id, alwaysInk) {
  const isTick = typeof draft.field(id).value === "boolean";
  const input = element("input", isTick ? { type: "checkbox" } : { dir: "auto", autocomplete: "off" });
  const mark = element("b", { className: "mark" });
  const ink = element("img", { alt: "", loading: "lazy" });
  const cell = element("div", { className: "field" }, ink, input, mark);
  let isBeingTyped = false;

  function showInk() {
    const place = draft.remote.fields.indexOf(draft.field(id));
    ink.src ||= `/api/${draft.path}/fields/${place}/picture?${new URLSearchParams({ id })}`;
  }

  function show() {
    const field = draft.field(id);
    if (!field) return;
    const [unsaved, refused] = [draft.typed.get(id), draft.refused.get(id)];
    const { value } = unsaved ?? refused ?? field;
    if (!isBeingTyped) {
      if (!unsaved) draft.seen.set(id, field.value);
      const text = isTick ? "on" : (value ?? "").replaceAll("\n", " ");
      if (input.value !== text) input.value = text;
      input.checked = value === true;
    }
    withAttributes(input, { "aria-label": `${field.name}, ${draft.remote.source}` });
    input.ariaInvalid = refused ? "true" : null;
    input.title = refused ? explained(refused.error)[0].textContent : "";
    cell.classList.toggle("doubtful", isDoubtful(field) && !unsaved);
    cell.classList.toggle("unsaved", Boolean(unsaved) && draft.progress === "unsaved");
    mark.textContent = MARKS[field.mark] ?? "";
    mark.title = field.mark ? say(`mark.${field.mark}`) : "";
    mark.dataset.mark = field.mark ?? "";
    if (alwaysInk || isDoubtful(field)) showInk();
  }

  function confirm() {
    isBeingTyped = false;
    draft.confirm(id, isTick ? input.checked : input.value);
  }

  input.oninput = () => (isBeingTyped = true);
  input.onchange = input.onblur = () => isBeingTyped && confirm();
  input.onfocus = showInk;
  input.onkeydown = (event) => {
    if (event.key === "Escape") {
      isBeingTyped = false;
      draft.refused.delete(id);
      draft.onChange();
    }
    // Enter says that a value is right as it now stands, and goes on to the next doubtful one.
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (isBeingTyped || cell.matches(".doubtful")) confirm();
    if (!focusDoubtful(cell.closest("section"), input)) input.blur();
  };
  show();
  return Object.assign(cell, { show });
}

export function focusDoubtful(within, after) {
  const inputs = [...within.querySelectorAll(".doubtful input")].filter((each) => each !== after);
  const isLater = (each) => after?.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING;
  const next = inputs.find(isLater) ?? inputs[0];
  next?.focus();
  next?.select();
  return Boolean(next);
}

/** What the cells of a page are made from. While it stays the same, they need only be shown again. */
export const shapeOf = (page) =>
  JSON.stringify(page.fields?.map(({ id, name, value }) => [id, name, typeof value === "boolean"]));

/** One word for how the saving of all these drafts is going, or nothing. */
export function progressOf(drafts) {
  const isAny = (progress) => drafts.some((draft) => draft.progress === progress);
  if (drafts.some((draft) => draft.refused.size)) return "unsaved";
  return ["unsaved", "saving", "saved"].find(isAny) ?? "";
}
