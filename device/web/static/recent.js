// The list of recent documents, and searching it.

import { get, scanner } from "./api.js";
import { byId, deleteButton, element, guarded, setText } from "./dom.js";
import { deleteDocument, stateOf, titleOf } from "./documents.js";
import { say, sayTime } from "./language.js";

const STEP = 50;
const TYPING_MILLISECONDS = 250;

// `rows` has each row by what it shows, so that an unchanged one keeps its picture and its focus.
const list = { limit: STEP, askedFor: "", rows: new Map(), timer: null };

export function enter() {
  list.askedFor = "";
  return refresh();
}

/** The list is fetched again only when the scanner's own has changed. */
export async function refresh() {
  const [search, { limit }] = [byId("search").value, list];
  const wanted = JSON.stringify([
    scanner.status.changes,
    scanner.scans,
    search,
    limit,
    document.documentElement.lang,
  ]);
  if (wanted === list.askedFor) return;
  list.askedFor = wanted;
  const answer = await get(`documents?${new URLSearchParams({ search, limit })}`).catch(() => null);
  if (!answer) list.askedFor = "";
  if (wanted !== list.askedFor) return;
  const keyOf = (each) => JSON.stringify([each, document.documentElement.lang]);
  list.rows = new Map(answer.documents.map((each) => [keyOf(each), list.rows.get(keyOf(each)) ?? row(each)]));
  const focused = document.activeElement.id;
  byId("scans").replaceChildren(...list.rows.values());
  byId("no-scans").hidden = list.rows.size > 0;
  setText(byId("no-scans").lastElementChild, say(search.trim() ? "recent.no_match" : "recent.none"));
  byId("more").hidden = list.rows.size < limit;
  if (focused) byId(focused)?.focus();
}

function row(each) {
  const facts = [sayTime(each.scans[0].created)];
  if (each.pages.length > 1) facts.push(say("recent.pages", { count: each.pages.length }));
  const [scan, number] = each.pages[0] ?? [];
  const found = each.found_on > 1 && each.pages[each.found_on - 1];
  if (found) facts.push(say("recent.found", { number: each.found_on }));
  const thumbnail = element("span", { className: "thumbnail" });
  if (scan) thumbnail.style.backgroundImage = `url("/api/scans/${scan}/pages/${number}/thumbnail")`;
  const link = element(
    "a",
    {
      id: `open-${each.id}`,
      href: `#/scans/${found ? found.join("/") : each.id}`,
      className: "with-picture",
      // A row's content is not laid out until it comes into view, and names nothing before that.
      ariaLabel: [titleOf(each), each.first_words, ...facts].join(", "),
    },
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
  clearTimeout(list.timer);
  list.timer = setTimeout(refresh, TYPING_MILLISECONDS);
};
byId("more").onclick = () => {
  list.limit += STEP;
  refresh();
};
