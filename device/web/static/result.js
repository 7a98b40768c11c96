// One document: waiting for its pages, turning them, and sending it.

import { call, complaintOf, get, scanner } from "./api.js";
import { deleteDocument, isBeingRead, isHeld, mayDiscard, nameOf, titleOf } from "./documents.js";
import { asked, byId, explained, guarded, pause, setText, toast } from "./dom.js";
import { mustBeSaved, saveAll } from "./drafts.js";
import * as editor from "./editor.js";
import * as filled from "./filled.js";
import { say, sayTime } from "./language.js";
import { current, pathOfPage, shown } from "./shown.js";
import { showDownloads } from "./take.js";
import { endVisit } from "./visit.js";

const POLL_MILLISECONDS = 350;

// `stay` rises on leaving, so that a late answer is dropped. `changes` is the scanner's count, as last seen.
const view = { stay: 0, changes: null };

/** `id` may be that of any of the document's scans, whose first page, or page `number`, is then opened. */
export async function enter(id, number) {
  const { stay } = view;
  await saveAll();
  while (stay === view.stay) {
    try {
      const whole = await get(`documents/${id}`);
      if (stay !== view.stay) return;
      shown.document = whole;
      const isAsked = ([scan, page]) => scan === Number(id) && (!number || page === Number(number));
      const place = whole.id === Number(id) && !number ? 0 : whole.pages.findIndex(isAsked);
      const isSettled = !isBeingRead(whole);
      if (!shown.page && whole.pages.length && (place >= 0 || isSettled)) await turnTo(Math.max(place, 0));
      refresh();
      if (isSettled) return;
    } catch (error) {
      if (error.code !== "offline" && stay === view.stay) return giveUp(error);
    }
    await pause(POLL_MILLISECONDS);
  }
}

function giveUp(error) {
  location.replace("#/");
  throw error;
}

export function leave() {
  view.stay += 1;
  Object.assign(shown, { document: null, page: null });
  editor.closePage();
  filled.closePage();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  refresh();
}

/** After a change to the document. It stays at `place`, or at the last page before it. */
export async function reload(place = shown.place) {
  const { pages } = await current();
  if (shown.document && pages.length) await turnTo(Math.min(place, pages.length - 1));
}

export async function turnTo(place) {
  const [{ stay }, { id }] = [view, shown.document];
  await saveAll();
  const page = await get(`documents/${id}/pages/${place + 1}`);
  if (stay !== view.stay) return;
  Object.assign(shown, { place, page });
  refresh();
  const [used, unused] = page.fields?.length ? [filled, editor] : [editor, filled];
  unused.closePage();
  await used.openPage(pathOfPage(page), page);
}

/** Follow what is done elsewhere: in another tab, by an output, or by the passing of time. */
async function catchUp() {
  const { stay } = view;
  const whole = await get(`documents/${shown.document.id}`).catch((error) => error);
  if (stay !== view.stay) return;
  if (whole.code === "not_found") giveUp(whole);
  if (whole instanceof Error) return (view.changes = null);
  const place = whole.pages.findIndex(([scan, page]) => scan === shown.page.scan && page === shown.page.page);
  if (place < 0) return reload();
  Object.assign(shown, { document: whole, place });
  refresh();
  await Promise.all([editor.catchUp(), filled.catchUp()]);
}

export function refresh() {
  const { document: whole, page, place } = shown;
  const failures = whole?.scans.filter((scan) => scan.state === "failed") ?? [];
  const hasFailed = Boolean(whole) && !page && !isBeingRead(whole) && failures.length > 0;
  setText(byId("title"), whole ? titleOf(whole) : say("tab.scan"));
  byId("pending").hidden = Boolean(page);
  byId("pending").classList.toggle("failed", hasFailed);
  byId("proof").hidden = !page || page.fields?.length > 0;
  byId("take").hidden = byId("arrange").hidden = !page;
  byId("reading").hidden = hasFailed;
  const isReading = whole?.scans.some((scan) => scan.state === "reading");
  const state = hasFailed ? "unread" : isReading ? "reading" : "waiting";
  setText(byId("pending-title"), whole && !page ? say(`state.${state}`) : "");
  byId("pending-detail").replaceChildren(...(hasFailed ? explained(complaintOf(failures[0])) : []));
  const count = whole?.pages.length ?? 0;
  byId("pager").hidden = count < 2;
  byId("previous").disabled = place === 0;
  byId("next").disabled = place + 1 >= count;
  setText(byId("page-number"), say("page", { number: place + 1, count }));
  showWarnings(page ? failures : []);
  showFate();
  editor.describe();
  filled.describe();
  if (!page || !scanner.status) return;
  showDownloads(whole);
  if (view.changes === scanner.status.changes) return;
  view.changes = scanner.status.changes;
  guarded(catchUp)();
}

function showWarnings(failures) {
  // A page that an older release read has only its scan's warning.
  const scan = shown.document?.scans.find((each) => each.id === shown.page?.scan);
  const codes = [...new Set([...(shown.page?.warnings ?? []), scan?.warning])].filter(Boolean);
  const lost = failures.map((each) => say("warning.left_out", { name: nameOf(each) }));
  setText(byId("warnings"), [...codes.map((code) => say(`warning.${code}`)), ...lost].join("\n"));
  byId("warnings").hidden = !codes.length && !lost.length;
}

/** Where the text has gone or will go, and how long it stays here. */
function showFate() {
  const whole = shown.page && shown.document;
  byId("send").hidden = !whole || !isHeld(whole);
  if (!whole || !scanner.status) return setText(byId("fate"), "");
  const { kiosk, offers } = scanner.status;
  const sending = isHeld(whole) ? say("fate.held") : offers.outputs ? say("fate.sent") : "";
  const isTold = !kiosk && (whole.erased || ["until_sent", "until_cleared"].includes(whole.kept));
  const staying = isTold ? say(`fate.${whole.kept}`, { time: whole.erased && sayTime(whole.erased) }) : "";
  setText(byId("fate"), `${sending} ${staying}`.trim());
}

byId("previous").onclick = guarded(() => turnTo(shown.place - 1));
byId("next").onclick = guarded(() => turnTo(shown.place + 1));
byId("delete").onclick = guarded(async () => {
  if (!shown.document || !(await deleteDocument(await current()))) return;
  if (scanner.status.kiosk) endVisit();
  else location.replace("#/");
});
byId("rename").onclick = guarded(async () => {
  const title = await asked(say("rename"), titleOf(shown.document));
  if (title !== null) shown.document = await call("PUT", `documents/${shown.document.id}/title`, { title });
  refresh();
});
byId("send").onclick = guarded(async () => {
  await mustBeSaved();
  shown.document = await call("POST", `documents/${shown.document.id}/send`);
  toast(say("sent"));
  refresh();
});
// At a kiosk, moving on is leaving: the next visitor must not get the page back with the Back button.
byId("again").onclick = guarded(async (event) => {
  if (!scanner.status.kiosk) return;
  event.preventDefault();
  if (!shown.document || (await mayDiscard(await current().catch(() => shown.document)))) endVisit();
});
