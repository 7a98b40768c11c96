// One dictation: scan the pile, see each pupil's marks, and take the class's files.

import { call, get, scanner } from "./api.js";
import { asked, byId, confirmed, deleteButton, element, guarded, iconButton, setText, withProgress } from "./dom.js";
import { hasPhrase, say } from "./language.js";
import { enqueue, inNameOrder } from "./queue.js";
import * as settling from "./settling.js";

const MOST_HARD_WORDS = 10;

let open = null; // { id, path, found: what the scanner last said of it, wanted, isLoading, rows }

const wantedNow = () => JSON.stringify([scanner.status.changes, document.documentElement.lang]);
const nameOf = (pupil) => pupil.name || pupil.source;

export async function enter(id) {
  open = { id, path: `dictations/${id}`, found: null, rows: new Map() };
  byId("edit-dictation").href = `#/dictations/${id}`;
  for (const link of byId("dictation-downloads").children)
    link.href = `/api/${open.path}/marks.${link.dataset.extension}`;
  await load().catch((error) => {
    if (error.code === "not_found") location.replace("#/dictations");
    throw error;
  });
}

export function leave() {
  open = null;
  settling.leave();
  for (const id of ["pupils", "unread-pages", "dictation-title"]) byId(id).replaceChildren();
}

export function refresh() {
  byId("scan-pupil").hidden = byId("on-stand-choice").hidden = scanner.status.camera === "off";
  if (open?.found && open.wanted !== wantedNow() && !open.isLoading) load().catch(() => {}); // The banner tells.
}

async function load() {
  const [loading, wanted, settled] = [open, wantedNow(), settling.count()];
  loading.isLoading = true;
  try {
    const found = await get(loading.path);
    // An answer that was overtaken by a verdict would bring that word back.
    if (open !== loading || (open.found && settled !== settling.count())) return;
    for (const pupil of found.pupils) pupil.path = `${open.path}/pupils/${pupil.pages[0].join("/")}`;
    Object.assign(open, { found, wanted });
    show();
  } finally {
    loading.isLoading = false;
  }
}

function show() {
  if (!open) return;
  const { title, pupils, waiting, failed, on_stand } = open.found;
  setText(byId("dictation-title"), title);
  byId("on-stand").checked = on_stand;
  byId("dictation-downloads").hidden = !pupils.length || waiting > 0;
  byId("clear-dictation").hidden = !pupils.length;
  const tally = say(pupils.length ? "dictation.tally" : "dictation.empty", { count: pupils.length });
  setText(byId("dictation-state"), waiting ? say("dictation.waiting", { count: waiting }) : tally);
  byId("unread-pages").replaceChildren(...failed.map(failedRow));
  showPupils(pupils);
  showSummary(open.found);
  settling.show(pupils, show);
}

/** A row that has not changed is left alone, so that its picture is not fetched again. */
function showPupils(pupils) {
  const rows = pupils.map((pupil) => {
    const [old, shown] = [open.rows.get(pupil.path), JSON.stringify([pupil, document.documentElement.lang])];
    return [pupil.path, old?.shown === shown ? old : Object.assign(pupilRow(pupil, old), { shown })];
  });
  open.rows = new Map(rows);
  const [list, wanted] = [byId("pupils"), [...open.rows.values()]];
  for (const row of [...list.children]) if (!wanted.includes(row)) row.remove();
  wanted.forEach((row, place) => row !== list.children[place] && list.insertBefore(row, list.children[place]));
}

function pupilRow(pupil, old) {
  const { marks, warnings, path } = pupil;
  const isMarked = !warnings.includes("other_text");
  const heading = pupil.has_heading
    ? (old?.querySelector("img") ?? element("img", { src: `/api/${path}/picture`, alt: "", loading: "lazy" }))
    : "";
  const summary = element(
    "summary",
    {},
    heading,
    element("bdi", {}, nameOf(pupil)),
    element("b", {}, isMarked ? say(marks.check ? "dictation.marks_to_check" : "dictation.marks", marks) : ""),
  );
  const word = ({ word: text, verdict }, index) => {
    const onclick = () => settling.choose(path, index);
    const button = element("button", { type: "button", className: `word ${verdict}`, onclick }, text);
    button.title = say(`word.${verdict}`);
    return button;
  };
  const words = element("p", { lang: "ar", dir: "rtl" }, ...(isMarked ? pupil.dictation.map(word) : []));
  const pages = pupil.pages.map(([scan, number], index) =>
    element("a", { className: "button quiet", href: `#/scans/${scan}/${number}` }, say("dictation.page", { number: index + 1 })),
  );
  const advice = warnings
    .filter((code) => hasPhrase(`warning.${code}`))
    .map((code) => element("p", { className: "advice" }, say(`warning.${code}`)));
  const details = element("details", { open: old?.querySelector("details").open }, summary, words, ...pages);
  return element(
    "li",
    { className: "card" },
    element("div", {}, details, ...advice),
    iconButton("pen", say("rename"), guarded(() => rename(pupil))),
    deleteButton(nameOf(pupil), guarded(() => remove(pupil))),
  );
}

function failedRow({ scan, name }) {
  const about = element("div", {}, element("bdi", {}, name), ": ", say("error.unreadable"));
  const forget = guarded(() => call("DELETE", `scans/${scan}`).then(load));
  return element("li", { className: "card" }, about, deleteButton(name, forget));
}

function showSummary({ hardest_words, mistakes }) {
  const item = (label, count) => element("li", {}, element("bdi", {}, label), element("b", {}, say("count", { count })));
  const hardest = hardest_words.filter((each) => each.wrong).slice(0, MOST_HARD_WORDS);
  byId("class-summary").hidden = !hardest.length;
  byId("hardest-words").replaceChildren(...hardest.map((each) => item(each.word, each.wrong)));
  const kinds = Object.entries(mistakes).map(([kind, count]) => item(say(`mistake.${kind}`), count));
  byId("commonest-mistakes").replaceChildren(...kinds);
}

async function rename(pupil) {
  const name = await asked(say("dictation.pupil"), pupil.name);
  if (name !== null) await call("PUT", pupil.path, { name }).then(load);
}

async function remove(pupil) {
  if (!(await confirmed(say("dictation.ask_remove", { name: nameOf(pupil) })))) return;
  for (const [scan, number] of pupil.pages) await call("DELETE", `scans/${scan}/pages/${number}`);
  await load();
  byId("dictation").querySelector("h1").focus();
}

const upload = (files) => enqueue(inNameOrder(files), { query: { dictation: open.id } });

byId("upload-pupils").onclick = () => byId("pupils-files").click();
byId("pupils-files").onchange = ({ target }) => {
  upload([...target.files]);
  target.value = "";
};
addEventListener(
  "drop",
  (event) => {
    if (!open || !event.dataTransfer.files.length) return;
    event.preventDefault();
    event.stopImmediatePropagation(); // or they would be read as ordinary pages too
    document.body.classList.remove("dropping");
    upload([...event.dataTransfer.files]);
  },
  { capture: true },
);
byId("scan-pupil").onclick = guarded(() =>
  withProgress("capturing", () => call("POST", `scans/camera?dictation=${open.id}`)),
);
byId("on-stand").onchange = guarded(({ target }) => call("PUT", open.path, { on_stand: target.checked }));
byId("clear-dictation").onclick = guarded(async () => {
  const count = open.found.pupils.flatMap((pupil) => pupil.pages).length;
  if (!(await confirmed(say("table.ask_clear", { count }), "table.clear"))) return;
  await call("DELETE", `${open.path}/pupils`);
  await load();
});
