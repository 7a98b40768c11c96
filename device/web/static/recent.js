// The list of recent scans.

import { scanner } from "./api.js";
import { byId, deleteButton, element, guarded } from "./dom.js";
import { say, sayTime } from "./language.js";
import { deleteScan, nameOf } from "./result.js";

let shown = "";

export function refresh() {
  const wanted = JSON.stringify([scanner.scans, document.documentElement.lang]);
  if (wanted === shown) return;
  shown = wanted;
  const focused = document.activeElement.id;
  byId("scans").replaceChildren(...scanner.scans.map(row));
  byId("no-scans").hidden = scanner.scans.length > 0;
  if (focused) byId(focused)?.focus();
}

function row(scan) {
  const facts = [sayTime(scan.created)];
  if (scan.page_count > 1) facts.push(say("recent.pages", { count: scan.page_count }));
  const link = element(
    "a",
    { id: `open-${scan.id}`, href: `#/scans/${scan.id}` },
    element("strong", {}, element("bdi", {}, nameOf(scan))),
    element("small", {}, facts.join(" — ")),
  );
  const state = { done: scan.corrected ? "corrected" : "", failed: "unread" }[scan.state] ?? scan.state;
  const badge = state ? [element("span", { className: `badge ${scan.state}` }, say(`state.${state}`))] : [];
  const bin = Object.assign(
    deleteButton(
      nameOf(scan),
      guarded(() => remove(scan)),
    ),
    { id: `delete-${scan.id}` },
  );
  return element("li", { className: "card" }, link, ...badge, bin);
}

async function remove(scan) {
  if (!(await deleteScan(scan))) return;
  scanner.scans = scanner.scans.filter((each) => each.id !== scan.id);
  refresh();
  byId("recent").querySelector("h1").focus();
}
