// Start the page, switch between its views, and keep up with the scanner.

import { call, get, scanner } from "./api.js";
import "./arrange.js";
import * as capture from "./capture.js";
import * as design from "./design.js";
import * as dictation from "./dictation.js";
import * as dictations from "./dictations.js";
import { byId, complain, detail, element, guarded, icon, pause, setText } from "./dom.js";
import "./downloads.js";
import { showClash } from "./drafts.js";
import * as forms from "./forms.js";
import * as hands from "./hands.js";
import "./keyboard.js";
import { hasPhrase, say, switchLanguage, useLanguage } from "./language.js";
import * as queue from "./queue.js";
import * as recent from "./recent.js";
import * as result from "./result.js";
import { followStand } from "./stand.js";
import * as table from "./table.js";
import { followVisit, startVisits, visit } from "./visit.js";

const POLL_MILLISECONDS = 1000;
// No cause for a banner: a laptop may have no camera, and a bad picture is only its sender's concern.
const TOLD_ELSEWHERE = ["camera", "picture"];

// A view is a section of the page, and may have enter(), refresh() and leave().
const views = { capture, result, queue, recent, hands, forms, design, table, dictations, dictation, "sign-in": {} };
const TAB_OF = { result: "capture", design: "forms", table: "forms", dictation: "dictations" };
const NOT_AT_A_KIOSK = ["recent", "hands", "forms", "design", "table", "dictations", "dictation"];
const page = { view: null, id: null, isOffline: false, problems: "" };

function show(name, ...given) {
  const isFirst = page.view === null;
  views[page.view]?.leave?.();
  [page.view, page.id] = [name, given[0]];
  for (const each of Object.keys(views)) byId(each).hidden = each !== name;
  for (const tab of byId("tabs").children) {
    if (tab.dataset.view === (TAB_OF[name] ?? name)) tab.setAttribute("aria-current", "page");
    else tab.removeAttribute("aria-current");
  }
  refresh();
  if (!isFirst) byId(name).querySelector("h1").focus();
  guarded(() => views[name].enter?.(...given))();
}

function followAddress() {
  if (!scanner.status || visit.isOver) return;
  const [, place, id, number] = location.hash.split("/");
  if (place === "scans" && /^[0-9]+$/.test(id)) show("result", id, number);
  else if (place === "add" && /^[0-9]+$/.test(id)) show("capture", id);
  else if (place === "queue") show("queue");
  else if (NOT_AT_A_KIOSK.includes(place) && !scanner.status.kiosk) show(place, id);
  else show("capture");
}

function refresh() {
  const { status } = scanner;
  const problems = Object.entries(status?.problems ?? {}).filter(([part]) => !TOLD_ELSEWHERE.includes(part));
  let state = page.isOffline ? "offline" : status?.state;
  if (state === "failed" && !problems.length) state = status.camera === "failed" ? "no_camera" : "ready";
  byId("tabs").hidden = !status || status.kiosk;
  byId("state").dataset.state = state;
  setText(byId("state"), state ? say(`state.${state}`) : "");
  showProblems(page.isOffline ? [[say("error.offline")]] : problems.map(worded));
  showClash();
  if (status) views[page.view]?.refresh?.();
}

const worded = ([part, message]) => [
  say(hasPhrase(`problem.${part}`) ? `problem.${part}` : "problem.other"),
  message,
];

function showProblems(problems) {
  if (JSON.stringify(problems) === page.problems) return;
  page.problems = JSON.stringify(problems);
  const line = ([summary, message]) =>
    element("p", {}, element("b", {}, summary), " ", detail(message ?? ""));
  byId("problems").replaceChildren(...problems.map(line));
}

async function catchUp() {
  const before = scanner.status;
  try {
    const [status, { scans }] = await Promise.all([get("status"), get("scans")]);
    if (visit.isOver) return;
    Object.assign(scanner, { status, scans });
    page.isOffline = false;
    if (!before) {
      useLanguage(status.language);
      if (status.kiosk) startVisits();
      queue.refresh();
      followAddress();
    }
    // They may have been chosen elsewhere, or the scanner started with other settings.
    if (before && before.hand !== status.hand) await hands.loadHands();
    if (before && before.form !== status.form) await forms.loadForms();
    if (status.kiosk) followVisit();
    followStand(page.view, page.id);
    await queue.followScans();
  } catch (error) {
    page.isOffline = error.code !== "no_token";
    if (!page.isOffline && page.view !== "sign-in") {
      scanner.status = null;
      show("sign-in");
    }
  }
  if (!visit.isOver) refresh();
}

async function signIn(token) {
  await call("POST", "session", { token });
  byId("token").value = "";
}

/** A token in the address comes after the #, which is never sent or logged. It is wiped from sight at once. */
async function takeTokenFromAddress() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (!token) return;
  history.replaceState(null, "", `/${location.search}`);
  await signIn(token).catch(complain);
}

for (const each of document.querySelectorAll("[data-icon]")) each.prepend(icon(each.dataset.icon));
addEventListener("hashchange", () => takeTokenFromAddress().then(followAddress));
byId("language").onclick = () => {
  switchLanguage();
  refresh();
};
byId("sign-in").onsubmit = guarded(async (event) => {
  event.preventDefault();
  await signIn(byId("token").value);
  await catchUp();
});

// The scanner's own screen has no files to choose from, and nowhere to download to.
document.body.classList.toggle("own-screen", location.search === "?screen");
useLanguage();
capture.watchCamera();
await takeTokenFromAddress();
while (!visit.isOver) {
  if (!document.hidden || !scanner.status) await catchUp();
  await pause(POLL_MILLISECONDS);
}
