// One document: waiting for its pages, turning them, and sending it.

import { call, complaintOf, get, scanner } from "./api.js";
import { deleteDocument, isBeingRead, isHeld, losses, nameOf, titleOf } from "./documents.js";
import { asked, byId, confirmed, explained, guarded, pause, setText, toast } from "./dom.js";
import { closePage, describe, openPage, save } from "./editor.js";
import { describeFields, showFields } from "./fields.js";
import { chosenHand } from "./hands.js";
import { say, sayTime } from "./language.js";
import { forgetFiles } from "./queue.js";
import { showDownloads } from "./take.js";

const POLL_MILLISECONDS = 350;
const STILL_HERE_MILLISECONDS = 2000;

/** The document in view, the place of its open page counted from 0, and that page. */
export const shown = { document: null, place: 0, page: null };
export const pagePath = () => `scans/${shown.page.scan}/pages/${shown.page.page}`;

let visit = 0; // rises on leaving, so that a late answer is dropped
let clearsAt = Infinity;
let lastSignOfLife = 0;

/** `id` may be that of any of the document's scans, whose first page is then opened. */
export async function enter(id) {
  const mine = visit;
  await save();
  while (mine === visit) {
    const answer = await get(`documents/${id}`).catch((error) => error);
    if (mine !== visit) return;
    if (!(answer instanceof Error)) {
      shown.document = answer;
      const place = answer.id === Number(id) ? 0 : answer.pages.findIndex(([scan]) => scan === Number(id));
      const isSettled = !isBeingRead(answer);
      if (!shown.page && answer.pages.length && (place >= 0 || isSettled)) await turnTo(Math.max(place, 0));
      refresh();
      if (isSettled) return;
    } else if (answer.code !== "offline") {
      location.replace("#/");
      throw answer;
    }
    await pause(POLL_MILLISECONDS);
  }
}

export function leave() {
  visit += 1;
  Object.assign(shown, { document: null, page: null });
  clearsAt = Infinity;
  closePage();
  showFields(null);
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  refresh();
}

/** After a change to the document. It stays at `place`, or at the last page before it. */
export async function reload(place = shown.place) {
  shown.document = await get(`documents/${shown.document.id}`);
  if (shown.document.pages.length) await turnTo(Math.min(place, shown.document.pages.length - 1));
}

export async function turnTo(place) {
  const mine = visit;
  await save();
  const page = await get(`documents/${shown.document.id}/pages/${place + 1}`);
  if (mine !== visit) return;
  Object.assign(shown, { place, page });
  showDownloads(shown.document);
  showFields(page.fields?.length ? page : null);
  refresh();
  if (page.fields?.length) closePage();
  else openPage(pagePath(), page, scanOfPage().hand || chosenHand());
}

const scanOfPage = () => shown.document.scans.find((scan) => scan.id === shown.page.scan);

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
  const state = hasFailed
    ? "unread"
    : whole?.scans.some((scan) => scan.state === "reading")
      ? "reading"
      : "waiting";
  setText(byId("pending-title"), whole && !page ? say(`state.${state}`) : "");
  byId("pending-detail").replaceChildren(...(hasFailed ? explained(complaintOf(failures[0])) : []));
  const count = whole?.pages.length ?? 0;
  byId("pager").hidden = count < 2;
  byId("previous").disabled = place === 0;
  byId("next").disabled = place + 1 >= count;
  setText(byId("page-number"), say("page", { number: place + 1, count }));
  showWarnings(page ? failures : []);
  showFate();
  describe();
  describeFields();
  countDown(Boolean(page) || hasFailed);
}

function showWarnings(failures) {
  // A page that an older release read has only its scan's warning.
  const codes = shown.page
    ? [...new Set([...shown.page.warnings, scanOfPage().warning])].filter(Boolean)
    : [];
  const lost = failures.map((scan) => say("warning.left_out", { name: nameOf(scan) }));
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
  const erasing = whole.erased && !kiosk ? say("fate.erased", { time: sayTime(whole.erased) }) : "";
  setText(byId("fate"), `${sending} ${erasing}`.trim());
}

/** A kiosk's page keeps its own clock too, so that it clears even if the scanner has gone silent. */
function countDown(isRead) {
  if (!isRead || !scanner.status?.kiosk) return setText(byId("clears"), "");
  const listed = scanner.scans.find((each) => shown.document.scans.some((scan) => scan.id === each.id));
  if (listed || clearsAt === Infinity)
    clearsAt = Date.now() + 1000 * (listed ?? shown.document.scans[0]).clears_in;
  const seconds = Math.ceil((clearsAt - Date.now()) / 1000);
  setText(byId("clears"), say("clears", { seconds: Math.max(seconds, 0) }));
  if (seconds > 0) return;
  toast(say("cleared"));
  forgetVisitor();
}

function forgetVisitor() {
  byId("hand").value = scanner.status.hand;
  forgetFiles();
  location.replace("#/");
}

function stillHere() {
  if (!shown.document || !scanner.status?.kiosk || Date.now() - lastSignOfLife < STILL_HERE_MILLISECONDS)
    return;
  lastSignOfLife = Date.now();
  get(`documents/${shown.document.id}`).catch(() => {});
}

export function watchForLife(target) {
  for (const kind of ["pointerdown", "keydown", "wheel"])
    target.addEventListener(kind, stillHere, { passive: true });
}

/** The document as it is now, with the last keystrokes saved. */
export async function current() {
  await save();
  return (shown.document = await get(`documents/${shown.document.id}`));
}

watchForLife(document);
byId("previous").onclick = guarded(() => turnTo(shown.place - 1));
byId("next").onclick = guarded(() => turnTo(shown.place + 1));
byId("delete").onclick = guarded(async () => {
  if (shown.document && (await deleteDocument(await current()))) location.replace("#/");
});
byId("rename").onclick = guarded(async () => {
  const title = await asked(say("rename"), titleOf(shown.document));
  if (title !== null) shown.document = await call("PUT", `documents/${shown.document.id}/title`, { title });
  refresh();
});
byId("send").onclick = guarded(async () => {
  if (!(await save())) return;
  shown.document = await call("POST", `documents/${shown.document.id}/send`);
  toast(say("sent"));
  refresh();
});
// At a kiosk, moving on is leaving: the next visitor must not get the page back with the Back button.
byId("again").onclick = guarded(async (event) => {
  if (!shown.document || !scanner.status.kiosk) return;
  event.preventDefault();
  const lost = losses(await current().catch(() => shown.document));
  if (lost.length && !(await confirmed([...lost, say("lose.ask")].join(" "), "discard"))) return;
  call("DELETE", `documents/${shown.document.id}`).catch(() => {});
  forgetVisitor();
});
