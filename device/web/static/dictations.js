// The list of dictations, and the form in which one is typed or changed.

import { call, get } from "./api.js";
import { byId, confirmed, deleteButton, element, guarded } from "./dom.js";
import { say } from "./language.js";

const kinds = [...byId("dictation-kinds").querySelectorAll("input")];
const shelf = { dictations: [], editing: null, language: "" };

/** With an `id`, the form holds that dictation. */
export async function enter(id) {
  const { dictations, ignore } = await get("dictations");
  const editing = dictations.find((each) => each.id === Number(id)) ?? null;
  // A text that is half typed is still there after a look at another tab.
  if (editing || shelf.editing || !byId("dictation-text").value) fill(editing ?? { title: "", text: "", ignore });
  Object.assign(shelf, { dictations, editing, language: "" });
  refresh();
}

export function refresh() {
  if (shelf.language === document.documentElement.lang) return;
  shelf.language = document.documentElement.lang;
  byId("dictation-again").hidden = !shelf.editing;
  byId("dictation-shelf").replaceChildren(...(shelf.editing ? [] : shelf.dictations.map(row)));
}

function fill({ title, text, ignore }) {
  byId("dictation-name").value = title;
  byId("dictation-text").value = text;
  for (const box of kinds) box.checked = !ignore.includes(box.value);
}

function row({ id, title, on_stand }) {
  const remove = async () => {
    if (!(await confirmed(say("dictation.ask_delete", { name: title })))) return;
    await call("DELETE", `dictations/${id}`);
    await enter();
    byId("dictations").querySelector("h1").focus();
  };
  return element(
    "li",
    { className: "card" },
    element("a", { href: `#/dictation/${id}` }, element("strong", {}, element("bdi", {}, title))),
    on_stand ? element("span", { className: "badge" }, say("teach.used")) : "",
    deleteButton(title, guarded(remove)),
  );
}

byId("new-dictation").onsubmit = guarded(async (event) => {
  event.preventDefault();
  const sent = {
    title: byId("dictation-name").value,
    text: byId("dictation-text").value,
    ignore: kinds.filter((box) => !box.checked).map((box) => box.value),
  };
  const [method, path] = shelf.editing ? ["PUT", `dictations/${shelf.editing.id}`] : ["POST", "dictations"];
  const { id } = await call(method, path, sent);
  byId("dictation-text").value = "";
  location.hash = `#/dictation/${id}`;
});
