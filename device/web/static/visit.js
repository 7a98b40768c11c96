// A kiosk's visit. It starts with a touch or a scan, and whatever view it is in, it ends in `endVisit`.

import { call, scanner } from "./api.js";
import { byId, element, isInProgress, pause, setText, toast } from "./dom.js";
import { say } from "./language.js";
import { isSending } from "./queue.js";

const TICK_MILLISECONDS = 500;
const CLEARED = "cleared"; // in sessionStorage: all that one visit tells the next

// The page keeps its own `deadline`, so that it clears even if the scanner has gone silent.
export const visit = { deadline: Infinity, isTouched: false, hasPage: false, isOver: false };

function touch() {
  if (!scanner.status?.kiosk) return;
  visit.deadline = performance.now() + 1000 * scanner.status.limits.clear_seconds;
  visit.isTouched = true;
}

export function watchForLife(target) {
  for (const kind of ["pointerdown", "keydown", "wheel", "drop", "change"])
    target.addEventListener(kind, touch, { passive: true, capture: true });
}

/** Once the page knows that it is a kiosk's. */
export function startVisits() {
  if (sessionStorage.getItem(CLEARED)) toast(say("cleared"));
  sessionStorage.removeItem(CLEARED);
  if (localStorage.length || sessionStorage.length) touch(); // Someone's choices have outlived a reload.
  setInterval(tick, TICK_MILLISECONDS);
  // A page that the browser has kept for its Back button may be from any earlier visit.
  addEventListener("pagehide", ({ persisted }) => persisted && document.body.replaceChildren());
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
}

/** After each fresh list of this visitor's scans. */
export function followVisit() {
  const [scan] = scanner.scans;
  if (visit.hasPage && !scan) return endVisit({ isTimeUp: true });
  visit.hasPage = scanner.scans.some((each) => ["done", "failed"].includes(each.state));
  if (!scan) return;
  const told = performance.now() + 1000 * scan.clears_in;
  visit.deadline = visit.deadline === Infinity ? told : Math.max(visit.deadline, told);
}

function tick() {
  if (visit.isOver) return;
  if (isInProgress() || isSending()) touch();
  if (visit.isTouched) call("POST", "visit").catch(() => {});
  visit.isTouched = false;
  const seconds = Math.ceil((visit.deadline - performance.now()) / 1000);
  setText(byId("clears"), visit.hasPage ? say("clears", { seconds: Math.max(seconds, 0) }) : "");
  if (seconds <= 0) endVisit({ isTimeUp: visit.hasPage });
}

/**
 * The scanner deletes the visit's scans, and the page is loaded anew. So nothing can be left behind, in any
 * view, now or when more are added. The document `keep` starts the next visit.
 */
export async function endVisit({ keep = null, isTimeUp = false } = {}) {
  if (visit.isOver) return;
  visit.isOver = true;
  addEventListener("beforeunload", (event) => event.stopImmediatePropagation(), { capture: true });
  document.body.hidden = true;
  for (;;) {
    const error = await call("DELETE", keep ? `visit?keep=${keep}` : "visit").catch((failed) => failed);
    if (error?.code === "not_found" && keep) keep = null;
    else if (error?.code === "offline") await waitForScanner();
    else break;
  }
  for (const storage of [localStorage, sessionStorage]) storage.clear();
  if (isTimeUp) sessionStorage.setItem(CLEARED, "yes");
  history.replaceState(null, "", keep ? `#/scans/${keep}` : "#/");
  location.reload();
}

/** Loading now would leave the browser's own error page, which never goes away. */
async function waitForScanner() {
  document.body.replaceChildren(element("p", { className: "card notice" }, say("error.offline")));
  document.body.hidden = false;
  await pause(2 * TICK_MILLISECONDS);
}

watchForLife(window);
