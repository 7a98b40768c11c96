// Aiming the camera, scanning, and uploading.

import { call, get, scanner, sendFile } from "./api.js";
import {
  byId,
  complain,
  guarded,
  isInProgress,
  pause,
  setText,
  withAttributes,
  withProgress,
} from "./dom.js";
import { saveAndLearn } from "./editor.js";
import { chosenHand, loadHands } from "./hands.js";
import { say } from "./language.js";

const PREVIEW_MILLISECONDS = 200;

export const enter = () => loadHands();

export function refresh() {
  const hasCamera = scanner.status.camera === "ok";
  for (const id of ["viewfinder", "meters", "scan"]) byId(id).hidden = !hasCamera;
  byId("dropzone").hidden = hasCamera;
  const fault = scanner.status.problems.camera;
  byId("camera-fault").hidden = !fault;
  setText(byId("camera-fault").lastElementChild, fault ?? "");
  byId("upload").className = hasCamera ? "" : "primary large";
}

export async function watchCamera() {
  for (;;) {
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

async function scanNow() {
  if (isInProgress()) return;
  const query = new URLSearchParams({ hand: chosenHand() });
  const take = () => saveAndLearn().then(() => call("POST", `scans/camera?${query}`));
  const scan = await withProgress("capturing", take);
  location.hash = `#/scans/${scan.id}`;
}

async function upload(files) {
  if (isInProgress()) return;
  const accepted = [];
  for (const file of scanner.status.kiosk ? files.slice(0, 1) : files) {
    const send = (show) => saveAndLearn().then(() => sendFile("scans", file, { hand: chosenHand() }, show));
    await withProgress("sending", send).then((scan) => accepted.push(scan), complain);
  }
  if (accepted.length) location.hash = accepted.length > 1 ? "#/recent" : `#/scans/${accepted[0].id}`;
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
