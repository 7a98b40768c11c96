// Small helpers for the page. Text only ever goes in as text: nothing here, or elsewhere, parses HTML.

import { hasPhrase, say } from "./language.js";

const TOAST_MILLISECONDS = 7000;
let toastTimer;

export const byId = (id) => document.getElementById(id);

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function drawn(tag, attributes) {
  return withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
}

export function withAttributes(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, value);
  return target;
}

export function icon(name) {
  const picture = drawn("svg", { class: "icon", "aria-hidden": "true" });
  picture.append(drawn("use", { href: `/static/icons.svg#${name}` }));
  return picture;
}

/** A screen reader announces every write to a live region, so only changes are written. */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** The scanner's own account of a fault, which is in English. */
export const detail = (message) => element("small", { lang: "en", dir: "ltr" }, message);

export function deleteButton(name, onclick) {
  const button = element("button", { type: "button", className: "quiet danger", onclick }, icon("bin"));
  return withAttributes(button, { "aria-label": say("delete.named", { name }) });
}

export function toast(...content) {
  const box = byId("toast");
  box.replaceChildren(...content);
  box.onclick = () => box.replaceChildren();
  clearTimeout(toastTimer);
  toastTimer = setTimeout(box.onclick, TOAST_MILLISECONDS);
}

export function complain(error) {
  const key = `error.${error.code}`;
  if (hasPhrase(key)) toast(say(key));
  else toast(say("error.other"), detail(error.message));
}

/** An event handler that tells the visitor if it fails. */
export function guarded(handler) {
  return async (...given) => {
    try {
      await handler(...given);
    } catch (error) {
      complain(error);
    }
  };
}

export function confirmed(question) {
  const dialog = byId("confirm");
  byId("question").textContent = question;
  dialog.returnValue = "no";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}

/** Show progress while `work` runs. It is given a function to call with the share done. */
export async function withProgress(phrase, work) {
  const box = byId("sending");
  const bar = box.querySelector("progress");
  const show = (share) => (share < 1 ? (bar.value = share) : bar.removeAttribute("value"));
  show(1);
  box.hidden = false;
  byId("sending-title").textContent = say(phrase);
  try {
    return await work(show);
  } finally {
    box.hidden = true;
  }
}

export const isInProgress = () => !byId("sending").hidden;
