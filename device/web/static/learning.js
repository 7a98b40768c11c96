// Having the scanner learn from a page's corrections, saying what it learnt, and taking that back.

import { call, scanner } from "./api.js";
import { byId, guarded, setText } from "./dom.js";
import { say } from "./language.js";

const owed = new Map(); // each corrected page's path, and the hand that is to learn from it
let shownPath = null;
let told = null; // "working", "undone", or the lesson
let lessons = Promise.resolve();

const lessonPath = (path, hand) => `${path}/lesson?${new URLSearchParams({ hand })}`;

export function noteCorrection(path, hand) {
  if (!scanner.status.kiosk) owed.set(path, hand);
}

export function showLessonOf(path) {
  shownPath = path;
  told = null;
  describeLesson();
}

/** Not at each pause in typing, for half a word is nothing to learn. A new scan waits for what this gives. */
export function learn() {
  return (lessons = lessons.then(async () => {
    for (const [path, hand] of [...owed]) {
      owed.delete(path);
      tell(path, "working");
      const answer = await call("POST", lessonPath(path, hand)).catch((error) => {
        if (["offline", "queue_full"].includes(error.code)) owed.set(path, hand);
        return { lesson: "failed" };
      });
      tell(path, answer.lesson ?? (hand ? null : "no_hand"));
    }
  }));
}

function tell(path, news) {
  if (path !== shownPath) return;
  told = news;
  describeLesson();
}

export function describeLesson() {
  byId("learnt").hidden = !told;
  byId("undo-lesson").hidden = !(told?.lines || told?.samples || told?.words?.length);
  setText(byId("learnt-text"), told?.id ? lessonInWords(told) : told ? say(`learnt.${told}`) : "");
}

export function lessonInWords({ hand, lines, samples, words, refused, misfits }) {
  const parts = [
    lines && say("learnt.lines", { name: hand, count: lines }),
    samples && say("learnt.samples", { name: hand, count: samples }),
    words.length && say("learnt.words", { words: words.join("، ") }),
    refused && say("learnt.refused", { count: refused }),
    misfits.length && say("learnt.misfits", { count: misfits.length }),
    !hand && say("learnt.no_hand"),
  ];
  return parts.filter(Boolean).join(" ") || say("learnt.nothing");
}

byId("undo-lesson").onclick = guarded(async () => {
  const path = shownPath;
  await call("DELETE", `lessons/${told.id}`);
  tell(path, "undone");
});

addEventListener("pagehide", () => {
  for (const [path, hand] of owed)
    fetch(`/api/${lessonPath(path, hand)}`, { method: "POST", keepalive: true });
  owed.clear();
});
