// Every page that was read with one form, as a table.

import { get, scanner } from "./api.js";
import { byId, element, setText } from "./dom.js";
import { fieldCell, fieldsSaved, focusDoubtful, isDoubtful, marksOf } from "./fields.js";
import { say } from "./language.js";

let form = null; // its path in the API
let columns = [];
let pages = [];
let askedFor = "";

export async function enter(name) {
  const path = `forms/${name}`;
  const { fields, name: title } = await get(path);
  setText(byId("table-title"), title);
  for (const link of byId("table-downloads").children)
    link.href = `/api/${path}/table.${link.dataset.extension}`;
  const heads = [say("table.source"), ...fields.map((field) => field.name)];
  if (fields.some((field) => "answer" in field)) heads.push(say("table.marks"));
  byId("batch").tHead.rows[0].replaceChildren(...heads.map((head) => element("th", { scope: "col" }, head)));
  [form, columns] = [path, fields.map((field) => field.name)];
  await refresh();
  focusDoubtful(byId("table"));
}

export function leave() {
  [form, pages, askedFor] = [null, [], ""];
  byId("batch").tBodies[0].replaceChildren();
}

/** New pages are added below, so that nothing moves under whoever is typing. */
export async function refresh() {
  const wanted = JSON.stringify([form, scanner.scans.map((scan) => [scan.id, scan.state])]);
  if (form && wanted !== askedFor) {
    askedFor = wanted;
    const answer = await get(`${form}/rows?after=${pages.at(-1)?.scan ?? 0}`).catch(() => null);
    if (!answer) askedFor = "";
    if (wanted !== askedFor) return;
    pages.push(...answer.pages);
    byId("batch").tBodies[0].append(...answer.pages.map(row));
  }
  describe();
}

function describe() {
  const doubts = pages.flatMap((page) => page.fields ?? []).filter(isDoubtful).length;
  setText(
    byId("table-verdict"),
    say(pages.length ? "table.tally" : "table.empty", { count: pages.length, doubts }),
  );
  byId("table-downloads").hidden = !pages.length;
}

function row(page) {
  const source = element("a", { href: `#/scans/${page.scan}` }, element("bdi", {}, page.source));
  const head = element("th", { scope: "row" }, source, page.page > 1 ? ` (${page.page})` : "");
  if (!page.fields?.length) {
    const warning = element("td", { colSpan: columns.length, className: "stray" }, say("warning.wrong_form"));
    return element("tr", {}, head, warning);
  }
  const marks = element("td", {}, marksOf(page));
  const changed = () => {
    setText(marks, marksOf(page));
    describe();
  };
  const cell = (name) => {
    const place = page.fields.findIndex((field) => field.name === name);
    return element("td", {}, place < 0 ? "" : fieldCell(page, place, false, changed));
  };
  return element("tr", {}, head, ...columns.map(cell), ...(page.marks ? [marks] : []));
}

byId("table-downloads").onclick = async (event) => {
  const link = event.target.closest("a");
  if (!link || !event.isTrusted) return;
  event.preventDefault(); // the last correction belongs in the table
  await fieldsSaved();
  link.click();
};
byId("batch").addEventListener("keydown", (event) => {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const cell = event.target.closest("td");
  if (!step || !cell) return;
  event.preventDefault();
  const inputs = [...byId("batch").querySelectorAll(`td:nth-child(${cell.cellIndex + 1}) input`)];
  inputs[inputs.indexOf(event.target) + step]?.focus();
});
