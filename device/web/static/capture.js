// Aiming the camera, scanning, and choosing files.

import { call, get, scanner, sendFile } from "./api.js";
import { mayDiscard } from "./documents.js";
import { byId, guarded, isInProgress, pause, setText, withAttributes, withProgress } from "./dom.js";
import { saveAndLearn } from "./editor.js";
import { chosenForm, loadForms } from "./forms.js";
import { chosenHand, loadHands } from "./hands.js";
import { say } from "./language.js";
import { enqueue, inNameOrder } from "./queue.js";
import { visit } from "./visit.js";

const PREVIEW_MILLISECONDS = 200;

let addingTo = null; // the document that new pages join

export function enter(id) {
  addingTo = id ?? null;
  byId("adding").hidden = !addingTo;
  byId("adding-done").href = `#/scans/${addingTo}`;
  refresh();
  return Promise.all([loadHands(), loadForms(), addingTo && get(`documents/${id}`).catch(stopAdding)]);
}

function stopAdding(error) {
  if (error.code === "not_found") location.replace("#/");
  throw error;
}

/** At a kiosk, a new document takes the place of the one that the visitor has. */
async function mayStart() {
  const last = scanner.status.kiosk && !addingTo && scanner.scans.at(-1);
  const whole = last && (await saveAndLearn().then(() => get(`documents/${last.id}`).catch(() => null)));
  return !whole || mayDiscard(whole);
}

export function leave() {
  addingTo = null;
}

export function refresh() {
  if (!scanner.status) return;
  const hasCamera = scanner.status.camera === "ok";
  for (const id of ["viewfinder", "meters", "scan"]) byId(id).hidden = !hasCamera;
  byId("dropzone").hidden = hasCamera;
  byId("join-choice").hidden = scanner.status.kiosk || Boolean(addingTo || chosenForm().form);
  const { dictation } = scanner.status;
  Object.assign(byId("for-dictation"), { hidden: !dictation, href: `#/dictation/${dictation}` });
  const fault = scanner.status.problems.camera;
  byId("camera-fault").hidden = !fault;
  setText(byId("camera-fault").lastElementChild, fault ?? "");
  byId("upload").className = hasCamera ? "" : "primary large";
}

export async function watchCamera() {
  while (!visit.isOver) {
    if (!document.hidden && !byId("capture").hidden && !byId("viewfinder").hidden) {
      await get("preview").then(showFrame, () => {}); // the status line tells of a camera that has gone
    }
    await pause(PREVIEW_MILLISECONDS);
  }
}

function showFrame(frame) {
  const [width, height] = frame.size;
  const preview = withAttributes(byId("preview"), { viewBox: `0 0 ${width} ${height}` });
  withAttributes(preview.querySelector("image"), { width, height, href: frame.picture });
  withAttributes(preview.querySelector("polygon"), { points: (frame.sheet ?? []).join(" ") });
  for (const name of ["sharpness", "light"]) {
    const low = scanner.status.limits[name];
    Object.assign(byId(name), { low, high: Math.min(1, 1.5 * low), optimum: 1, value: frame[name] });
  }
  setText(byId("advice"), say(`advice.${frame.warning || (frame.sheet ? "found" : "none")}`));
  byId("advice").classList.toggle("poor", Boolean(frame.warning));
}

const wishes = () => ({ hand: chosenHand(), ...chosenForm(), ...(addingTo && { document: addingTo }) });

async function scanNow() {
  if (isInProgress() || !(await mayStart())) return;
  const query = new URLSearchParams(wishes());
  const take = () => saveAndLearn().then(() => call("POST", `scans/camera?${query}`));
  location.hash = `#/scans/${(await withProgress("capturing", take)).id}`;
}

async function upload(files) {
  if (!files.length || !(await mayStart())) return;
  const query = wishes();
  if (files.length === 1 && !isInProgress()) {
    const send = (show) => saveAndLearn().then(() => sendFile("scans", files[0], query, show));
    try {
      location.hash = `#/scans/${(await withProgress("sending", send)).id}`;
      return;
    } catch (error) {
      if (!["queue_full", "offline"].includes(error.code))
        throw Object.assign(error, { about: files[0].name });
    }
  }
  // A kiosk's visitor has one document. A form's pages are gathered by its table.
  const joined = scanner.status.kiosk || (byId("join").checked && !query.form);
  await saveAndLearn();
  enqueue(inNameOrder(files), { query, joined });
  location.hash = "#/queue";
}

byId("scan").onclick = guarded(scanNow);
byId("upload").onclick = byId("dropzone").onclick = () => byId("file").click();
byId("camera-fault").onclick = (event) => event.stopPropagation();
byId("file").onchange = guarded(({ target }) => {
  const files = [...target.files];
  target.value = ""; // so that the same file can be chosen again
  return upload(files);
});

const holdsFiles = (event) => event.dataTransfer.types.includes("Files");

addEventListener("dragover", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dropping");
  if (scanner.status) guarded(upload)([...event.dataTransfer.files]);
});
