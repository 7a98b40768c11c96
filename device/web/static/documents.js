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
  if (!document.pages.length) return "unread";
  if (isHeld(document)) return "held";
  if (document.scans.some((scan) => scan.state === "failed")) return "incomplete";
  return isCorrected(document) ? "corrected" : "";
}

/** What would be lost with it, besides its picture and text. */
export const losses = (document) =>
  [isCorrected(document) && say("lose.corrections"), isHeld(document) && say("lose.unsent")].filter(Boolean);

/** Before a kiosk's document gives way to another. It asks only if something would be lost. */
export const mayDiscard = (document) =>
  !losses(document).length || confirmed([...losses(document), say("lose.ask")].join(" "), "discard");

export async function deleteDocument(document) {
  const question = [say("delete.scan", { name: titleOf(document) }), ...losses(document)].join(" ");
  if (!(await confirmed(question))) return false;
  await call("DELETE", `documents/${document.id}`);
  return true;
}
