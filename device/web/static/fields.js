// A form's values, each beside its ink and ready to be corrected: on one page, or as a cell of a batch.

import { call, scanner } from "./api.js";
import { byId, complain, element, setText, withAttributes } from "./dom.js";
import { say } from "./language.js";

const MARKS = { right: "✓", wrong: "✗", check: "?" };

const sending = new Set();
let shownPage = null;

export const isDoubtful = (field) =>
  field.confidence < scanner.status.limits.field_confidence || field.mark === "check";

/** Resolves once every value that was typed has reached the scanner. */
export const fieldsSaved = () => Promise.all(sending);

export const marksOf = ({ marks }) => (marks ? say(marks.check ? "marks.check" : "marks", marks) : "");

/** `onChange` is called once `page` holds the correction. */
export function fieldCell(page, place, alwaysInk, onChange) {
  const path = `scans/${page.scan}/pages/${page.page}/fields/${place}`;
  const field = () => page.fields[place];
  const isTick = typeof field().value === "boolean";
  const input = element("input", isTick ? { type: "checkbox" } : { dir: "auto", autocomplete: "off" });
  withAttributes(input, { "aria-label": `${field().name}, ${page.source}` });
  const mark = element("b", { className: "mark" });
  const ink = element("img", { alt: "", loading: "lazy" });
  const cell = element("div", { className: "field" }, ink, input, mark);
  const showInk = () => (ink.src ||= `/api/${path}/picture`);
  const typed = () => (isTick ? input.checked : input.value);

  function show() {
    if (isTick) input.checked = field().value;
    else input.value = (field().value ?? "").replaceAll("\n", " ");
    cell.classList.toggle("doubtful", isDoubtful(field()));
    Object.assign(mark, {
      textContent: MARKS[field().mark] ?? "",
      title: field().mark ? say(`mark.${field().mark}`) : "",
    });
    mark.dataset.mark = field().mark ?? "";
  }

  async function confirm() {
    const value = typed();
    try {
      Object.assign(page, await call("PUT", path, { value }));
      input.removeAttribute("aria-invalid");
      if (typed() === value) show();
      onChange();
    } catch (error) {
      input.setAttribute("aria-invalid", "true");
      complain(error);
    }
  }

  input.onchange = () => {
    const sent = confirm().finally(() => sending.delete(sent));
    sending.add(sent);
  };
  input.onfocus = showInk;
  // Enter says that a value is right as it now stands, and goes on to the next doubtful one.
  input.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (isDoubtful(field())) input.onchange();
    if (!focusDoubtful(cell.closest("section"), input)) input.blur();
  };
  show();
  if (alwaysInk || isDoubtful(field())) showInk();
  return cell;
}

export function focusDoubtful(within, after) {
  const inputs = [...within.querySelectorAll(".doubtful input")].filter((each) => each !== after);
  const isLater = (each) => after?.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING;
  const next = inputs.find(isLater) ?? inputs[0];
  next?.focus();
  next?.select();
  return Boolean(next);
}

export function showFields(page) {
  shownPage = page;
  byId("filled").hidden = !page;
  const row = (field, place) =>
    element("li", {}, element("bdi", {}, field.name), fieldCell(page, place, true, describeFields));
  byId("fields").replaceChildren(...(page?.fields.map(row) ?? []));
  describeFields();
}

export function describeFields() {
  if (!shownPage || !scanner.status) return;
  const count = shownPage.fields.filter(isDoubtful).length;
  setText(
    byId("filled-verdict"),
    `${marksOf(shownPage)} ${say(count ? "fields.doubts" : "fields.sure", { count })}`,
  );
}
