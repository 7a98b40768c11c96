// Correcting a page's text in place. Every edit goes to the model, and the screen is drawn from that.

import { byId, element, setText, showProgress, toast } from "./dom.js";
import { keptDraft, saveAll } from "./drafts.js";
import { historyKey } from "./history.js";
import { say } from "./language.js";
import { describeLesson, learn, showLessonOf } from "./learning.js";
import { pointAt, showBoxes, showNoPicture, showPicture, watchPointing } from "./pointing.js";
import { framingOf, TextDraft } from "./text_draft.js";
import { currentWord, nextDoubt, shownWords } from "./text_model.js";
import * as view from "./text_view.js";
import { watchTyping } from "./typing.js";

const LEARNING_MILLISECONDS = 6000;

const text = byId("text");
const offered = byId("alternatives");
const open = { draft: null, drawnWords: null, framing: null, learningTimer: null };

export const saveAndLearn = () => saveAll().then(learn);

export function openPage(path, page) {
  if (open.draft?.path === path) return open.draft.catchUp(); // so that its history stays
  closePage();
  showLessonOf(path);
  open.draft = keptDraft(path) ?? new TextDraft(path, page);
  open.draft.onChange = show;
  show();
}

export function closePage() {
  saveAndLearn();
  showLessonOf(null);
  if (open.draft) open.draft.onChange = () => {};
  Object.assign(open, { draft: null, drawnWords: null, framing: null });
  for (const each of [text, offered, byId("doubts")]) each.replaceChildren();
  showNoPicture();
}

export const catchUp = () => open.draft?.catchUp();

function show(afresh = false) {
  const { model, remote, path } = open.draft;
  if (open.framing !== framingOf(remote)) {
    open.framing = framingOf(remote);
    showPicture(remote, `/api/${path}/picture?${open.framing}`);
  }
  if ((afresh || model.words !== open.drawnWords) && !typing.isComposing) {
    open.drawnWords = model.words;
    view.draw(model, afresh);
    showBoxes(shownWords(model));
    if (document.activeElement === text) view.showSelection(model.selection);
    showCurrentWord();
  }
  describe();
}

function showCurrentWord() {
  const { model } = open.draft;
  const word = currentWord(model);
  pointAt(shownWords(model).indexOf(word));
  const others = word?.alternatives ?? [];
  if (String(others) === String([...offered.children].map((button) => button.textContent))) return;
  const button = (reading, index) =>
    element("button", { type: "button", title: `Alt+${index + 1}`, onclick: () => take(reading) }, reading);
  offered.replaceChildren(...others.map(button));
}

export function describe() {
  describeLesson();
  if (!open.draft) return;
  const { model, history, progress } = open.draft;
  const doubts = model.words.filter((word) => word.isDoubtful);
  const verdict = doubts.length ? "doubts" : model.text.trim() ? "sure" : "blank";
  setText(byId("verdict"), say(`verdict.${verdict}`, { count: doubts.length }));
  setText(byId("doubts"), doubts.map((word) => model.text.slice(word.from, word.to)).join("، "));
  byId("undo").disabled = !history.past.length;
  byId("redo").disabled = !history.future.length;
  showProgress(byId("saved"), progress);
}

function followCaret() {
  const range = open.draft && document.activeElement === text && view.shownSelection();
  if (!range || typing.isComposing) return;
  open.draft.select(range);
  showCurrentWord();
}

function select(range, takesFocus = true) {
  open.draft.select(range);
  if (takesFocus) text.focus({ preventScroll: true });
  if (document.activeElement === text) view.showSelection(range);
  view.scrollTo(range);
  showCurrentWord();
}

function edit(range, typed, isTyping) {
  open.draft.edit(range, typed, isTyping);
  if (!typing.isComposing) view.scrollTo(open.draft.model.selection);
  clearTimeout(open.learningTimer);
  open.learningTimer = setTimeout(saveAndLearn, LEARNING_MILLISECONDS);
}

function step(way) {
  open.draft.step(way);
  select(open.draft.model.selection, false);
}

/** Take one of the current word's other readings. A hidden on-screen keyboard stays hidden. */
function take(reading) {
  const hadFocus = offered.contains(document.activeElement);
  const word = currentWord(open.draft.model);
  open.draft.select(word);
  edit(word, reading, false);
  select(nextDoubt(open.draft.model) ?? open.draft.model.selection, hadFocus);
}

async function copy() {
  const whole = open.draft.model.text;
  try {
    await navigator.clipboard.writeText(whole);
  } catch {
    // Over plain HTTP there is only the older way.
    const fill = (event) => {
      event.clipboardData.setData("text/plain", whole);
      event.preventDefault();
    };
    addEventListener("copy", fill, { once: true });
    if (!document.execCommand("copy")) return toast(say("error.other"));
  }
  toast(say("copied"));
}

const typing = watchTyping(text, {
  model: () => open.draft?.model,
  followCaret,
  edit,
  select,
  step,
  redraw: () => open.draft && show(true),
});
watchPointing({
  onPick: (index) => select(shownWords(open.draft.model)[index]),
  onLeave: () => open.draft && showCurrentWord(),
});
document.addEventListener("selectionchange", followCaret);
text.addEventListener("focus", () => open.draft && view.showSelection(open.draft.model.selection));
text.addEventListener("blur", saveAndLearn);

text.addEventListener("keydown", (event) => {
  if (event.key !== "Tab" || !open.draft) return;
  followCaret();
  // Tab leaves the text as usual once there is no doubtful word ahead.
  const doubt = nextDoubt(open.draft.model, event.shiftKey);
  if (!doubt) return;
  event.preventDefault();
  select(doubt);
});
// These work wherever the focus is, unless it is in a field or a dialog.
addEventListener("keydown", (event) => {
  if (!open.draft || event.target.closest?.("input, dialog")) return;
  followCaret();
  const way = historyKey(event);
  const digit = event.altKey && !event.ctrlKey && /^Digit([1-9])$/.exec(event.code);
  if (way || digit) event.preventDefault();
  if (way) step(way);
  else if (digit) offered.children[digit[1] - 1]?.click();
});

// The caret stays in the text while a tool is pressed.
for (const bar of [offered, byId("tools")])
  bar.addEventListener("mousedown", (event) => event.preventDefault());
for (const way of ["undo", "redo"]) byId(way).onclick = () => step(way);
byId("copy").onclick = copy;
byId("next-doubt").onclick = () => {
  const { model } = open.draft;
  const doubt = nextDoubt(model) ?? model.words.find((word) => word.isDoubtful);
  if (doubt) select(doubt);
  else toast(say("no_doubt"));
};
