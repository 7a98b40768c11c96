// What the views say and ask about a document.

import { call } from "./api.js";
import { confirmed } from "./dom.js";
import { say } from "./language.js";

export const nameOf = (scan) =>
  scan.origin === "camera" ? say("camera.scan", { number: scan.id }) : scan.name;

export const titleOf = (document) => document.title || nameOf(document.scans[0]);

export const isBeingRead = (document) =>
  document.scans.some((scan) => ["waiting", "reading"].includes(scan.state));

export const isHeld = (document) => document.scans.some((scan) => scan.held && scan.state === "done");

export const isCorrected = (document) => document.scans.some((scan) => scan.corrected);

export function stateOf(document) {
  if (isBeingRead(document))
    return document.scans.some((scan) => scan.state === "reading") ? "reading" : "waiting";
  if (document.scans.some((scan) => scan.state === "failed")) return "unread";
  return isHeld(document) ? "held" : isCorrected(document) ? "corrected" : "";
}

/** What would be lost with it, besides its picture and text. */
export const losses = (document) =>
  [isCorrected(document) && say("lose.corrections"), isHeld(document) && say("lose.unsent")].filter(Boolean);

export async function deleteDocument(document) {
  const question = [say("delete.scan", { name: titleOf(document) }), ...losses(document)].join(" ");
  if (!(await confirmed(question))) return false;
  await call("DELETE", `documents/${document.id}`);
  return true;
}
