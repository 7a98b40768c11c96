// Small helpers for the page. Text only ever goes in as text: nothing here, or elsewhere, parses HTML.

import { hasPhrase, say } from "./language.js";

const TOAST_MILLISECONDS = 7000;
const TOLD_IN_FULL = ["unreadable", "bad_form", "bad_value"];
const CAUSES = {
  cut_short: /cut short/,
  locked: /password/,
  too_large: /limit|memory/,
  not_a_picture: /not a picture|is empty/,
};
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

export function iconButton(name, label, onclick) {
  const button = element("button", { type: "button", className: "quiet", title: label, onclick }, icon(name));
  return withAttributes(button, { "aria-label": label, "data-icon": name });
}

export const deleteButton = (name, onclick) =>
  Object.assign(iconButton("bin", say("delete.named", { name }), onclick), { className: "quiet danger" });

/** An open dialog covers everything outside it. */
function onTop(box) {
  ([...document.querySelectorAll("dialog[open]")].at(-1) ?? document.body).append(box);
  return box;
}

export function toast(...content) {
  const box = onTop(byId("toast"));
  box.replaceChildren(...content);
  box.onclick = () => box.replaceChildren();
  clearTimeout(toastTimer);
  toastTimer = setTimeout(box.onclick, TOAST_MILLISECONDS);
}

/** A failure in the page's own words, and then the scanner's if they say more. */
export function explained(error) {
  const { code, message, reason } = error;
  if (hasPhrase(`reason.${reason}`)) return [element("span", {}, say(`reason.${reason}`, error))];
  const cause = code === "unreadable" && Object.keys(CAUSES).find((each) => CAUSES[each].test(message));
  const key = `error.${cause || code}`;
  const summary = element("span", {}, say(hasPhrase(key) ? key : "error.other"));
  return hasPhrase(key) && !TOLD_IN_FULL.includes(code) ? [summary] : [summary, detail(message)];
}

/** An error may be `about` a file or a field. `opening` names a phrase to say first. */
export function complain(error, opening) {
  const about = error.about ? [element("bdi", {}, error.about), ": "] : [];
  toast(opening ? `${say(opening)} ` : "", ...about, ...explained(error));
}

/** `progress` is a draft's. */
export function showProgress(target, progress) {
  setText(target, progress && say(progress));
  target.classList.toggle("failed", progress === "unsaved");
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

export function confirmed(question, action = "delete") {
  const dialog = byId("confirm");
  dialog.querySelector("[value=yes]").textContent = say(action);
  byId("question").textContent = question;
  dialog.returnValue = "no";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
}

/** Resolves to what was typed, or to null. */
export function asked(question, value) {
  const dialog = byId("ask");
  dialog.querySelector("label").textContent = question;
  Object.assign(dialog, { returnValue: "no" }).showModal();
  Object.assign(byId("answer"), { value }).select();
  dialog.querySelector("[type=button]").onclick = () => dialog.close("no");
  return new Promise((resolve) => {
    dialog.onclose = () => resolve(dialog.returnValue === "yes" ? byId("answer").value : null);
  });
}

/** Show progress while `work` runs. It is given a function to call with the share done. */
export async function withProgress(phrase, work) {
  const box = onTop(byId("sending"));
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
