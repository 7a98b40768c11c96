// Having the scanner learn from a page's corrections, saying what it learnt, and taking that back.

import { call, scanner } from "./api.js";
import { byId, guarded, setText } from "./dom.js";
import { say } from "./language.js";

const owed = new Set(); // the paths of the corrected pages that have yet to be learnt from
// `told` is what is said of the page in view: a phrase's name, or the lesson.
const learning = { shownPath: null, told: null, turn: Promise.resolve() };

export function noteCorrection(path) {
  if (!scanner.status.kiosk) owed.add(path);
}

export function showLessonOf(path) {
  Object.assign(learning, { shownPath: path, told: null });
  describeLesson();
}

/** Not at each pause in typing, for half a word is nothing to learn. A new scan waits for what this gives. */
export function learn() {
  return (learning.turn = learning.turn.then(async () => {
    for (const path of [...owed]) {
      owed.delete(path);
      tell(path, "working");
      const answer = await call("POST", `${path}/lesson`).catch((error) => {
        if (["offline", "queue_full"].includes(error.code)) owed.add(path);
        return { lesson: "failed" };
      });
      tell(path, answer.lesson ?? (answer.hand ? null : "no_hand"));
    }
  }));
}

function tell(path, news) {
  if (path !== learning.shownPath) return;
  learning.told = news;
  describeLesson();
}

export function describeLesson() {
  const { told } = learning;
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
  const { shownPath: path, told } = learning;
  await call("DELETE", `lessons/${told.id}`);
  tell(path, "undone");
});

addEventListener("pagehide", () => {
  for (const path of owed) fetch(`/api/${path}/lesson`, { method: "POST", keepalive: true });
  owed.clear();
});
