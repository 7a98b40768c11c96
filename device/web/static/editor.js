// Correcting a page's text in place. Each pause in typing saves it.

import { call, scanner } from "./api.js";
import { byId, complain, setText } from "./dom.js";
import { fieldsSaved } from "./fields.js";
import { say } from "./language.js";
import { describeLesson, learn, noteCorrection, showLessonOf } from "./learning.js";
import { showNothing, showPicture, showWords } from "./pointing.js";

const PAUSE_MILLISECONDS = 800;
const LEARNING_MILLISECONDS = 6000;
const RETRY_MILLISECONDS = 4000;

const text = byId("text");
const unsaved = new Map(); // by page's path, so that typing outlives a turn of the page or a lost connection
let open = null; // { path, page, hand }
let saves = Promise.resolve(true);
let history = []; // the open page as it was before each burst of typing
let progress = "";
let timer, learningTimer;

export const hasUnsaved = () => unsaved.size > 0;

export const saveAndLearn = () => save().then(learn);

export function openPage(path, page, hand) {
  saveAndLearn();
  showLessonOf(path);
  open = { path, page, hand };
  progress = "";
  history = [];
  showPicture(page, `/api/${path}/picture?${page.rotation}-${page.upright_size}`);
  showWords(page, isDoubtful);
  if (unsaved.has(path)) text.innerText = unsaved.get(path).typed;
  describe();
}

export function closePage() {
  saveAndLearn();
  showLessonOf(null);
  open = null;
  showNothing();
}

/** Saves go one after another. Resolves to whether everything is saved. */
export function save() {
  clearTimeout(timer);
  return (saves = saves.then(fieldsSaved).then(saveAll));
}

export function describe() {
  describeLesson();
  if (!open) return;
  const words = open.page.lines.flatMap((line) => line.words);
  const doubts = words.filter(isDoubtful).map((word) => word.text);
  const verdict = doubts.length ? "doubts" : words.length ? "sure" : "blank";
  setText(byId("verdict"), say(`verdict.${verdict}`, { count: doubts.length }));
  setText(byId("doubts"), doubts.join("، "));
  byId("undo").disabled = !history.length;
  setText(byId("saved"), progress && say(progress));
  byId("saved").classList.toggle("failed", progress === "unsaved");
}

const isDoubtful = (word) => word.confidence < scanner.status.limits.confidence;

async function saveAll() {
  for (const [path, change] of [...unsaved]) {
    try {
      Object.assign(change.page, await call("PUT", `${path}?learn=later`, { text: change.typed }));
      noteCorrection(path, change.hand);
      if (unsaved.get(path) === change) unsaved.delete(path);
      if (open?.path === path && !unsaved.has(path)) progress = "saved";
    } catch (error) {
      if (progress !== "unsaved") complain(error);
      progress = "unsaved";
      if (error.code === "not_found") unsaved.delete(path);
      else timer = setTimeout(save, RETRY_MILLISECONDS);
    }
  }
  describe();
  return !hasUnsaved();
}

try {
  text.contentEditable = "plaintext-only";
} catch {
  // An older browser would paste formatting too.
  text.addEventListener("paste", (event) => {
    event.preventDefault();
    document.execCommand("insertText", false, event.clipboardData.getData("text/plain"));
  });
}

/** The browser's own undo is lost whenever the words are laid out afresh. */
function undo() {
  if (!history.length) return;
  const { page, typed } = history.pop();
  showWords(page, isDoubtful);
  if (text.innerText !== typed) text.innerText = typed;
  lastTyped = 0;
  noteChange();
}

let lastTyped = 0;
export function beforeChange(isOwnStep) {
  if (open && (isOwnStep || !history.length || Date.now() - lastTyped > PAUSE_MILLISECONDS)) {
    history.push({ page: { ...open.page }, typed: text.innerText });
  }
  lastTyped = isOwnStep ? 0 : Date.now();
}

byId("undo").onclick = undo;
text.addEventListener("beforeinput", () => beforeChange(false));
text.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.code !== "KeyZ") return;
  event.preventDefault();
  undo();
});
text.addEventListener("input", noteChange);

function noteChange() {
  if (!open) return;
  unsaved.set(open.path, { page: open.page, hand: open.hand, typed: text.innerText });
  progress = "saving";
  describe();
  clearTimeout(timer);
  timer = setTimeout(save, PAUSE_MILLISECONDS);
  clearTimeout(learningTimer);
  learningTimer = setTimeout(saveAndLearn, LEARNING_MILLISECONDS);
}

// The words are laid out afresh only once the caret has left, for that would move it.
text.addEventListener("blur", async () => {
  if ((await save()) && open && progress === "saved" && document.activeElement !== text) {
    showWords(open.page, isDoubtful);
  }
  learn();
});

addEventListener("beforeunload", (event) => hasUnsaved() && event.preventDefault());
