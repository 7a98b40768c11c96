// Turning what a keyboard, the clipboard or a phone's input method does into edits of the editor's model.

import { rangeOf, shownSelection, shownText } from "./text_view.js";

const STEPS = { historyUndo: "undo", historyRedo: "redo" };
const TYPING = ["insertText", "deleteContentBackward", "deleteContentForward"];
const LINE_BREAKS = ["insertParagraph", "insertLineBreak"];

/** A tab is a cell's border, so it can be pasted only into a page that has a table. */
const cleaned = (typed, hasTable) =>
  typed.replace(/\r\n?|[\u2028\u2029\v\f\x85]/g, "\n").replace(hasTable ? /[^\S\n\t]/g : /[^\S\n]/g, " ");

/** What Backspace or Delete takes at a caret: one character, so that a vowel mark goes without its letter. */
function characterAt({ text, selection: { from } }, backwards) {
  const near = backwards
    ? [...text.slice(Math.max(from - 2, 0), from)].at(-1)
    : [...text.slice(from, from + 2)][0];
  const length = near?.length ?? 0;
  return backwards ? { from: from - length, to: from } : { from, to: from + length };
}

/** The one stretch in which two texts differ. It ends at `caret` in `after`, or later. */
function difference(before, after, caret) {
  let [from, tail] = [0, 0];
  while (tail < Math.min(before.length, after.length - caret) && before.at(-1 - tail) === after.at(-1 - tail))
    tail += 1;
  while (from < Math.min(before.length, after.length) - tail && before[from] === after[from]) from += 1;
  return [{ from, to: before.length - tail }, after.slice(from, after.length - tail)];
}

export function watchTyping(target, editor) {
  const typing = { isComposing: false };

  target.addEventListener("beforeinput", (event) => {
    if (!event.cancelable || typing.isComposing) return;
    event.preventDefault();
    const { inputType: kind } = event;
    if (!editor.model()) return;
    if (STEPS[kind]) return editor.step(STEPS[kind]);
    editor.followCaret();
    const model = editor.model();
    let range = rangeOf(event.getTargetRanges()[0]) ?? model.selection;
    if (TYPING.includes(kind) && kind !== "insertText" && model.selection.from === model.selection.to) {
      const backwards = kind === "deleteContentBackward";
      range = characterAt(model, backwards);
      // The caret steps over a cell's border, which only a selection can delete.
      const past = backwards ? range.from : range.to;
      if (model.text.slice(range.from, range.to) === "\t") return editor.select({ from: past, to: past });
    }
    const given = event.data ?? event.dataTransfer?.getData("text/plain") ?? "";
    const typed = LINE_BREAKS.includes(kind) ? "\n" : cleaned(given, model.text.includes("\t"));
    if (kind.startsWith("delete") ? range.from < range.to : kind.startsWith("insert") && typed)
      editor.edit(range, typed, TYPING.includes(kind));
  });

  // An input method cannot be stopped from writing on the screen itself. The model then follows the screen.
  target.addEventListener("input", () => {
    const [before, after] = [editor.model()?.text, shownText()];
    if (before !== undefined && before !== after)
      editor.edit(...difference(before, after, shownSelection()?.to ?? 0), true);
    if (!typing.isComposing) editor.redraw();
  });
  target.addEventListener("compositionstart", () => {
    editor.followCaret();
    typing.isComposing = true;
  });
  target.addEventListener("compositionend", () => {
    typing.isComposing = false;
    editor.followCaret();
    editor.redraw();
  });
  target.addEventListener("dragstart", (event) => event.preventDefault()); // A slip would move a word.
  return typing;
}
