// Choosing, adding and removing forms.

import { call, failure, get, scanner, sendFile } from "./api.js";
import { byId, confirmed, deleteButton, element, guarded, withProgress } from "./dom.js";
import { say } from "./language.js";

const picker = byId("form");
const shelf = { forms: null, language: "" };

export const formPath = (name) => `forms/${encodeURIComponent(name)}`;

/** For a scan's query. Until the list has come, the scanner's own choice holds. */
export const chosenForm = () => (shelf.forms ? { form: picker.value } : {});

export const enter = () => loadForms();

export async function loadForms() {
  const answer = await get("forms");
  shelf.forms = answer.forms;
  showForms(answer.chosen);
}

export function refresh() {
  if (shelf.forms && shelf.language !== document.documentElement.lang) showForms(picker.value);
}

function showForms(chosen) {
  const { forms } = shelf;
  shelf.language = document.documentElement.lang;
  const none = new Option(say("form.none"), "");
  none.dataset.say = "form.none";
  picker.replaceChildren(none, ...forms.map(({ name }) => new Option(name, name)));
  picker.value = chosen;
  byId("form-choice").hidden = scanner.status.kiosk || !(chosen || forms.some((form) => form.own));
  byId("shelf").replaceChildren(...forms.map(row));
}

function row({ name, own }) {
  const place = encodeURIComponent(name);
  const link = (view, phrase) =>
    element("a", { className: "button quiet", href: `#/${view}/${place}` }, say(phrase));
  const use =
    name === picker.value
      ? element("span", { className: "badge" }, say("teach.used"))
      : element("button", { type: "button", onclick: guarded(() => chooseForm(name)) }, say("teach.use"));
  const blank = element(
    "a",
    { className: "button quiet", href: `/api/${formPath(name)}/blank`, download: "blank.png" },
    say("form.blank"),
  );
  return element(
    "li",
    { className: "card wrapping" },
    element("div", {}, element("strong", {}, element("bdi", {}, name))),
    link("table", "form.table"),
    own ? link("design", "form.fields") : blank,
    use,
    ...(own
      ? [
          deleteButton(
            name,
            guarded(() => remove(name)),
          ),
        ]
      : []),
  );
}

export async function chooseForm(name) {
  try {
    await call("PUT", "form", { name });
  } finally {
    await loadForms();
  }
}

async function remove(name) {
  if (!(await confirmed(say("delete.form", { name })))) return;
  await call("DELETE", formPath(name));
  await loadForms();
  byId("forms").querySelector("h1").focus();
}

async function add(file) {
  const send = (show) => sendFile(formPath(byId("form-name").value.trim()), file, {}, show);
  const { name } = await withProgress("sending", send).catch((error) => {
    throw error.code === "not_found" ? failure("bad_name") : error; // a slash in a name leads nowhere
  });
  byId("form-name").value = "";
  location.hash = `#/design/${encodeURIComponent(name)}`;
}

picker.onchange = guarded(() => chooseForm(picker.value));
byId("new-form").onsubmit = (event) => {
  event.preventDefault();
  byId("blank-file").click();
};
byId("blank-file").onchange = ({ target }) => {
  const [file] = target.files;
  target.value = "";
  if (file) guarded(add)(file);
};
