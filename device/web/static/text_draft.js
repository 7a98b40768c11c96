// One page's text as it is being corrected: its model, its history, and how it is saved.

import { call, scanner } from "./api.js";
import { merged } from "./diff.js";
import { Draft } from "./drafts.js";
import { History } from "./history.js";
import { noteCorrection } from "./learning.js";
import { modelOf, replaced, rewritten, selected, textOf } from "./text_model.js";

const PAUSE_MILLISECONDS = 800;

const wordsOf = (text) => text.trim().split(/\s+/).join(" ");
const isSamePlace = (one, other) => one?.from === other.from && one?.to === other.to;
/** It changes when a page is turned or cropped, and so read again. */
export const framingOf = (page) => `${page.rotation}-${page.upright_size}`;

export class TextDraft extends Draft {
  #saved; // the text that the scanner has, as it was typed
  #unanswered = []; // texts that it may have, since their answers were lost
  #typingAt = null; // where the next letter would go on with the last edit

  constructor(path, page) {
    super(path, page);
    this.#start(page);
  }

  get model() {
    return this.history.present;
  }

  get isDirty() {
    return this.model.text !== this.#saved;
  }

  select(range) {
    if (!isSamePlace(this.#typingAt, range)) this.#typingAt = null;
    this.history.present = selected(this.model, range);
  }

  /** Put `typed` in place of `range`. Typing at one place is one edit, however slowly it is done. */
  edit(range, typed, isTyping) {
    const { text, selection } = this.model;
    const caret = { from: range.from + typed.length, to: range.from + typed.length };
    const isManyLines = typed.includes("\n") && text.slice(range.from, range.to).includes("\n");
    const edited = isManyLines
      ? rewritten(this.model, text.slice(0, range.from) + typed + text.slice(range.to))
      : replaced(this.model, range, typed);
    this.history.record(selected(edited, caret), isTyping && isSamePlace(this.#typingAt, selection));
    this.#typingAt = isTyping ? caret : null;
    this.saveIn(PAUSE_MILLISECONDS);
  }

  /** `way` is "undo" or "redo". */
  step(way) {
    this.history[way]();
    this.#typingAt = null;
    if (this.isDirty || this.progress) this.saveIn(PAUSE_MILLISECONDS);
  }

  async send() {
    const { text } = this.model;
    if (!this.#unanswered.includes(text)) this.#unanswered.push(text);
    this.remote = await call("PUT", `${this.path}?learn=later`, { text }, { etag: this.remote.etag });
    [this.#saved, this.#unanswered] = [text, []];
    noteCorrection(this.path);
  }

  merge(theirs, winner) {
    const text = textOf(theirs);
    if (!this.isDirty && framingOf(theirs) !== framingOf(this.remote)) this.#start(theirs);
    else {
      const own = this.#unanswered.find((sent) => wordsOf(sent) === wordsOf(text));
      const base = own ? text : textOf(this.remote);
      const result = this.isDirty ? merged(base, this.model.text, text, winner) : { text, clashes: [] };
      if (result.clashes.length && !winner) return result.clashes;
      this.history.rebase((model) => rewritten(model, merged(base, model.text, text, "theirs").text));
      this.history.present = rewritten(this.model, result.text);
      if (this.#typingAt) this.#typingAt = this.model.selection;
    }
    [this.#saved, this.#unanswered] = [text, []];
    return [];
  }

  #start(page) {
    this.history = new History(modelOf(page, scanner.status.limits.confidence));
    this.#saved = this.model.text;
  }
}
