// The list of recent documents, and searching it.

import { get, scanner } from "./api.js";
import { byId, deleteButton, element, guarded, setText } from "./dom.js";
import { deleteDocument, stateOf, titleOf } from "./documents.js";
import { say, sayTime } from "./language.js";

const STEP = 50;
const TYPING_MILLISECONDS = 250;

let limit = STEP;
let askedFor = "";
let shown = new Map(); // each row by what it shows, so that an unchanged one keeps its picture and its focus
let timer;

export function enter() {
  askedFor = "";
  return refresh();
}

/** The list is fetched again only when the scanner's own has changed. */
export async function refresh() {
  const search = byId("search").value;
  const wanted = JSON.stringify([scanner.scans, search, limit, document.documentElement.lang]);
  if (wanted === askedFor) return;
  askedFor = wanted;
  const answer = await get(`documents?${new URLSearchParams({ search, limit })}`).catch(() => null);
  if (!answer) askedFor = "";
  if (wanted !== askedFor) return;
  const keyOf = (each) => JSON.stringify([each, document.documentElement.lang]);
  shown = new Map(answer.documents.map((each) => [keyOf(each), shown.get(keyOf(each)) ?? row(each)]));
  const focused = document.activeElement.id;
  byId("scans").replaceChildren(...shown.values());
  byId("no-scans").hidden = shown.size > 0;
  setText(byId("no-scans").lastElementChild, say(search.trim() ? "recent.no_match" : "recent.none"));
  byId("more").hidden = shown.size < limit;
  if (focused) byId(focused)?.focus();
}

function row(each) {
  const facts = [sayTime(each.scans[0].created)];
  if (each.pages.length > 1) facts.push(say("recent.pages", { count: each.pages.length }));
  const [scan, number] = each.pages[0] ?? [];
  const thumbnail = element("span", { className: "thumbnail" });
  if (scan) thumbnail.style.backgroundImage = `url("/api/scans/${scan}/pages/${number}/thumbnail")`;
  const link = element(
    "a",
    { id: `open-${each.id}`, href: `#/scans/${each.id}`, className: "with-picture" },
    thumbnail,
    element("strong", {}, element("bdi", {}, titleOf(each))),
    element("span", { className: "first-words" }, element("bdi", { lang: "ar" }, each.first_words)),
    element("small", {}, facts.join(" — ")),
  );
  const state = stateOf(each);
  const badge = state ? [element("span", { className: `badge ${state}` }, say(`state.${state}`))] : [];
  const bin = deleteButton(
    titleOf(each),
    guarded(() => remove(each)),
  );
  return element(
    "li",
    { className: "card" },
    link,
    ...badge,
    Object.assign(bin, { id: `delete-${each.id}` }),
  );
}

async function remove(each) {
  if (!(await deleteDocument(each))) return;
  await enter();
  byId("recent").querySelector("h1").focus();
}

byId("search").oninput = () => {
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_MILLISECONDS);
};
byId("more").onclick = () => {
  limit += STEP;
  refresh();
};
