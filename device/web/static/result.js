// One scan: waiting for it, turning its pages, taking it away.

import { call, failure, get, scanner } from "./api.js";
import { byId, complain, confirmed, element, guarded, pause, setText, toast } from "./dom.js";
import { closePage, describe, hasUnsaved, openPage, save } from "./editor.js";
import { chosenHand } from "./hands.js";
import { say } from "./language.js";

const POLL_MILLISECONDS = 350;
const STILL_HERE_MILLISECONDS = 2000;

const walkthrough = byId("walkthrough");
let scan = null;
let pageNumber = 1;
let visit = 0; // rises on leaving, so that a late answer is dropped
let clearsAt = Infinity;
let lastSignOfLife = 0;

export const nameOf = (each) =>
  each.origin === "camera" ? say("camera.scan", { number: each.id }) : each.name;

export async function deleteScan(each) {
  if (!(await confirmed(say("delete.scan", { name: nameOf(each) })))) return false;
  await call("DELETE", `scans/${each.id}`);
  return true;
}

export async function enter(id) {
  const mine = visit;
  await save();
  while (mine === visit) {
    const answer = await get(`scans/${id}`).catch((error) => error);
    if (mine !== visit) return;
    if (!(answer instanceof Error)) {
      scan = answer;
      if (scan.state === "done") showDone();
      refresh();
      if (scan.state === "done" || scan.state === "failed") return;
    } else if (answer.code !== "offline") {
      location.replace("#/");
      throw answer;
    }
    await pause(POLL_MILLISECONDS);
  }
}

export function leave() {
  visit += 1;
  scan = null;
  clearsAt = Infinity;
  closePage();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  refresh();
}

export function refresh() {
  const isDone = scan?.state === "done";
  const hasFailed = scan?.state === "failed";
  setText(byId("title"), scan ? nameOf(scan) : say("tab.scan"));
  byId("pending").hidden = isDone;
  byId("pending").classList.toggle("failed", hasFailed);
  byId("proof").hidden = byId("take").hidden = !isDone;
  byId("reading").hidden = hasFailed;
  setText(byId("pending-title"), scan && !isDone ? say(`state.${hasFailed ? "unread" : scan.state}`) : "");
  setText(byId("pending-detail"), hasFailed ? scan.error : "");
  const count = scan?.pages.length ?? 0;
  byId("pager").hidden = count < 2;
  byId("previous").disabled = pageNumber === 1;
  byId("next").disabled = pageNumber === count;
  setText(byId("page-number"), say("page", { number: pageNumber, count }));
  showWarnings(scan?.pages[pageNumber - 1]);
  describe();
  countDown(isDone || hasFailed);
}

function showDone() {
  for (const link of byId("downloads").children) {
    link.href = `/api/scans/${scan.id}/document.${link.dataset.extension}`;
  }
  turnTo(1);
}

/** A page that an older release read has only its scan's warning. */
function showWarnings(page) {
  const codes = page ? [...new Set([...page.warnings, scan.warning])].filter(Boolean) : [];
  setText(byId("warnings"), codes.map((code) => say(`warning.${code}`)).join("\n"));
  byId("warnings").hidden = !codes.length;
}

function turnTo(number) {
  pageNumber = number;
  const path = `scans/${scan.id}/pages/${number}`;
  byId("stages").href = `/api/${path}/stages`;
  openPage(path, scan.pages[number - 1], scan.hand || chosenHand());
  refresh();
}

/** A kiosk's page keeps its own clock too, so that it clears even if the scanner has gone silent. */
function countDown(isRead) {
  const listed = scanner.scans.find((each) => each.id === scan?.id);
  if (!isRead || !scanner.status?.kiosk) return setText(byId("clears"), "");
  if (listed || clearsAt === Infinity) clearsAt = Date.now() + 1000 * (listed ?? scan).clears_in;
  const seconds = Math.ceil((clearsAt - Date.now()) / 1000);
  setText(byId("clears"), say("clears", { seconds: Math.max(seconds, 0) }));
  if (seconds > 0) return;
  toast(say("cleared"));
  byId("hand").value = scanner.status.hand;
  location.replace("#/");
}

function stillHere() {
  if (!scan || !scanner.status?.kiosk || Date.now() - lastSignOfLife < STILL_HERE_MILLISECONDS) return;
  lastSignOfLife = Date.now();
  get(`scans/${scan.id}`).catch(() => {});
}

function watchForLife(target) {
  for (const kind of ["pointerdown", "keydown", "wheel"])
    target.addEventListener(kind, stillHere, { passive: true });
}

/** In a frame, for a kiosk's browser has no way back from another tab. */
function showStages(event) {
  event.preventDefault();
  const progress = walkthrough.querySelector("progress");
  const frame = element("iframe", { src: byId("stages").href, title: say("stages") });
  frame.onload = () => {
    progress.hidden = true;
    const shown = frame.contentDocument;
    if (shown?.contentType === "text/html") return watchForLife(shown);
    walkthrough.close();
    complain(failure(shown ? "queue_full" : "offline"));
  };
  progress.hidden = false;
  walkthrough.onclose = () => frame.remove();
  walkthrough.append(frame);
  walkthrough.showModal();
}

watchForLife(document);
byId("stages").onclick = showStages;
byId("previous").onclick = () => turnTo(pageNumber - 1);
byId("next").onclick = () => turnTo(pageNumber + 1);
byId("delete").onclick = guarded(async () => {
  if (scan && (await deleteScan(scan))) location.replace("#/");
});
// At a kiosk, moving on is leaving: the next visitor must not get the page back with the Back button.
byId("again").onclick = () => {
  if (scan && scanner.status.kiosk) call("DELETE", `scans/${scan.id}`).catch(() => {});
};
byId("downloads").onclick = async (event) => {
  const link = event.target.closest("a");
  if (!link || !hasUnsaved()) return;
  event.preventDefault(); // the last keystrokes belong in the document
  if (await save()) link.click();
};
