// The card on which the teacher settles one word of a dictation at a time, beside its ink.

import { call } from "./api.js";
import { byId, guarded, setText } from "./dom.js";
import { say } from "./language.js";

// By place on the keyboard, so that an Arabic layout has the same keys.
const KEYS = { 1: "right", 2: "wrong", 3: "missing" };

// A word is { path: its pupil's, index }. `chosen` is one that was picked from a pupil's words.
const card = { pupils: [], chosen: null, shown: null, done: [], count: 0, isSaving: false, onChange: null };

const pupilOf = ({ path }) => card.pupils.find((pupil) => pupil.path === path);
const entryOf = (word) => word && pupilOf(word)?.dictation[word.index];

/** It rises whenever a verdict is sent or answered. */
export const count = () => card.count;

export function show(pupils, onChange) {
  Object.assign(card, { pupils, onChange });
  const toCheck = pupils.flatMap(({ path, dictation }) =>
    dictation.flatMap(({ verdict }, index) => (verdict === "check" ? [{ path, index }] : [])),
  );
  const word = (card.shown = entryOf(card.chosen) ? card.chosen : toCheck[0]);
  byId("settling").hidden = !word && !card.done.length;
  byId("settling-word").hidden = byId("verdicts").hidden = !word;
  byId("unsettle").disabled = !card.done.length;
  setText(byId("to-check"), say(toCheck.length ? "dictation.to_check" : "dictation.checked", { count: toCheck.length }));
  if (!word) return;
  const [pupil, entry, ink] = [pupilOf(word), entryOf(word), byId("settling-ink")];
  const source = `/api/${word.path}/words/${word.index}/picture`;
  ink.hidden = !entry.has_ink;
  if (entry.has_ink && ink.getAttribute("src") !== source) {
    ink.classList.add("stale"); // The last word's ink must not stand beside this one's spelling.
    Object.assign(ink, { onload: () => ink.classList.remove("stale"), src: source });
  }
  setText(byId("settling-spelling"), entry.word);
  const guess = entry.mistake && entry.written;
  const about = guess ? say("dictation.guess", { written: entry.written, kind: say(`mistake.${entry.mistake}`) }) : "";
  setText(byId("settling-about"), [say("dictation.of", { name: pupil.name || pupil.source }), about].join(" "));
}

export function leave() {
  Object.assign(card, { pupils: [], chosen: null, shown: null, done: [] });
  byId("settling").hidden = true;
}

export function choose(path, index) {
  card.chosen = { path, index };
  card.onChange();
  byId("settling").focus();
}

/** A second press before the answer is dropped: it would judge a word that nobody has seen yet. */
async function send(word, verdict, afterwards) {
  if (!entryOf(word) || card.isSaving) return;
  Object.assign(card, { isSaving: true, count: card.count + 1 });
  try {
    const pupil = await call("PUT", `${word.path}/words/${word.index}`, { verdict, word: entryOf(word).word });
    if (!pupilOf(word)) return;
    Object.assign(pupilOf(word), pupil);
    afterwards();
    card.onChange();
  } finally {
    Object.assign(card, { isSaving: false, count: card.count + 1 });
  }
}

const settle = guarded((verdict) => {
  const [word, entry] = [card.shown, entryOf(card.shown)];
  return send(word, verdict, () => {
    card.done.push({ ...word, before: entry.settled ? entry.verdict : null });
    card.chosen = null;
  });
});

const undo = guarded(() => {
  const last = card.done.at(-1);
  return send(last, last?.before, () => (card.chosen = card.done.pop()));
});

for (const button of byId("verdicts").children) button.onclick = () => settle(button.value);
byId("unsettle").onclick = undo;
addEventListener("keydown", (event) => {
  if (!byId("settling").checkVisibility() || document.querySelector("dialog[open]") || event.repeat) return;
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  const verdict = !hasModifier && KEYS[event.code.replace(/^(Digit|Numpad)/, "")];
  if (verdict) settle(verdict);
  else if (hasModifier && event.code === "KeyZ") undo();
});
