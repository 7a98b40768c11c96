// Every page that was read with one form, as a table. A long one is shown a part at a time.

import { call, get, scanner } from "./api.js";
import { byId, confirmed, deleteButton, element, guarded, setText, showProgress } from "./dom.js";
import { keptDraft, saveAll } from "./drafts.js";
import { fieldCell, focusDoubtful, isDoubtful, marksOf, progressOf, shapeOf } from "./fields.js";
import { say } from "./language.js";
import { pathOfPage } from "./shown.js";
import { ValuesDraft } from "./values_draft.js";

const MOST_CELLS = 3000; // shown at once; more would make typing slow
const MOST_ROWS = 100;

const body = byId("batch").tBodies[0];
let table = null; // { path, form, skip, count, rows: a row's element by its page's path, wanted, isLoading }

const partSize = (form) => Math.min(Math.ceil(MOST_CELLS / (form.fields.length || 1)), MOST_ROWS);
const hasAnswers = (form) => form.fields.some((field) => "answer" in field);

export async function enter(name) {
  const path = `forms/${name}`;
  const entered = (table = { path, form: null, skip: 0, count: 0, rows: new Map() });
  for (const link of byId("table-downloads").children)
    link.href = `/api/${path}/table.${link.dataset.extension}`;
  await load();
  if (table === entered) focusDoubtful(byId("table"));
}

export function leave() {
  body.querySelector(":focus")?.blur(); // which saves what was being typed
  for (const row of table?.rows.values() ?? []) row.draft.onChange = () => {};
  table = null;
  for (const each of [body, byId("batch").tHead.rows[0], byId("table-title")]) each.replaceChildren();
}

const wantedNow = () => JSON.stringify([scanner.status.changes, table.skip, document.documentElement.lang]);

export function refresh() {
  if (!table?.form) return;
  if (table.wanted !== wantedNow() && !table.isLoading) load().catch(() => {}); // The banner tells of it.
  describe();
}

async function load() {
  const [loading, wanted] = [table, wantedNow()];
  loading.isLoading = true;
  try {
    const form = await get(loading.path);
    const limit = partSize(form);
    const { pages, count } = await get(`${loading.path}/rows?skip=${loading.skip}&limit=${limit}`);
    if (table !== loading) return;
    const columns = JSON.stringify([form.etag, document.documentElement.lang]);
    Object.assign(table, { form, count, wanted, columns });
    table.skip = Math.min(table.skip, Math.max(Math.ceil(count / limit) - 1, 0) * limit);
    showHead(form);
    showRows(pages);
    describe();
  } finally {
    loading.isLoading = false;
  }
}

function showHead(form) {
  setText(byId("table-title"), form.name);
  const head = (text, className = "") => element("th", { scope: "col", className }, element("bdi", {}, text));
  const heads = [head(say("table.source")), ...form.fields.map((field) => head(field.name))];
  if (hasAnswers(form)) heads.push(head(say("table.marks"), "total"));
  byId("batch").tHead.rows[0].replaceChildren(...heads);
}

/** A row that is still right is left where it is, so that nothing moves under whoever is typing. */
function showRows(pages) {
  const rows = pages.map((page) => {
    const path = pathOfPage(page);
    const old = table.rows.get(path);
    const draft = old?.draft ?? keptDraft(path) ?? new ValuesDraft(path, page);
    if (draft.remote.etag !== page.etag) draft.catchUp();
    return [path, old?.isCurrent() ? old : rowOf(draft)];
  });
  table.rows = new Map(rows);
  const wanted = [...table.rows.values()];
  for (const row of [...body.rows]) if (!wanted.includes(row)) row.remove();
  wanted.forEach((row, place) => row !== body.rows[place] && body.insertBefore(row, body.rows[place]));
}

function rowOf(draft) {
  const { form, columns } = table;
  const [page, shape] = [draft.remote, shapeOf(draft.remote)];
  const name = page.source + (page.page > 1 ? ` (${page.page})` : "");
  const source = element("a", { href: `#/scans/${page.scan}/${page.page}` }, element("bdi", {}, name));
  const bin = deleteButton(
    name,
    guarded(() => removeRow(draft, name)),
  );
  const row = element("tr", {}, element("th", { scope: "row" }, element("div", {}, bin, source)));
  const total = element("td", { className: "total" });
  if (page.fields?.length) {
    const cell = (id) => (draft.field(id) ? fieldCell(draft, id, false) : say("table.not_read"));
    row.append(...form.fields.map((field) => element("td", {}, cell(field.id ?? field.name))));
  } else
    row.append(element("td", { colSpan: form.fields.length, className: "stray" }, say("warning.wrong_form")));
  if (hasAnswers(form)) row.append(total);

  const isCurrent = () => columns === table.columns && shape === shapeOf(draft.remote);
  const show = () => {
    const { marks } = draft.remote;
    setText(total, marks ? say(marks.check ? "total.check" : "total", marks) : "");
    total.title = marksOf(draft.remote);
    for (const cell of row.querySelectorAll(".field")) cell.show();
  };
  draft.onChange = () => {
    if (!table) return;
    if (!isCurrent()) table.wanted = null;
    show();
    describe();
  };
  show();
  return Object.assign(row, { draft, isCurrent });
}

function describe() {
  const drafts = [...table.rows.values()].map((row) => row.draft);
  const doubts = drafts.flatMap((draft) => draft.remote.fields ?? []).filter(isDoubtful).length;
  const { count, skip, form } = table;
  const isLong = count > partSize(form);
  const tally = say(isLong ? "table.part_tally" : "table.tally", { count, doubts });
  setText(byId("table-verdict"), count ? `${tally} ${say("table.stays")}` : say("table.empty"));
  showProgress(byId("table-saved"), progressOf(drafts));
  byId("table-downloads").hidden = byId("clear-table").hidden = !count;
  byId("table-pager").hidden = !isLong;
  setText(byId("table-part"), say("table.part", { from: skip + 1, to: skip + drafts.length }));
  byId("earlier-rows").disabled = skip === 0;
  byId("later-rows").disabled = skip + partSize(form) >= count;
}

async function removeRow(draft, name) {
  if (!(await confirmed(say("table.ask_remove", { name })))) return;
  await saveAll();
  await call("DELETE", draft.path);
  await load();
}

byId("clear-table").onclick = guarded(async () => {
  if (!(await confirmed(say("table.ask_clear", { count: table.count }), "table.clear"))) return;
  await saveAll();
  await call("DELETE", `${table.path}/rows`);
  await load();
});
for (const [id, sign] of Object.entries({ "earlier-rows": -1, "later-rows": 1 })) {
  byId(id).onclick = guarded(() => {
    table.skip = Math.max(table.skip + sign * partSize(table.form), 0);
    return load();
  });
}
byId("batch").addEventListener("keydown", (event) => {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const cell = event.target.closest("td");
  if (!step || !cell) return;
  event.preventDefault();
  const inputs = [...byId("batch").querySelectorAll(`td:nth-child(${cell.cellIndex + 1}) input`)];
  inputs[inputs.indexOf(event.target) + step]?.focus();
});
