// The editor's model of a page. It never changes: an edit gives a new one, so undo only has to keep the old.
//
//   text       lines parted by \n, and a table's cells by tabs, from the right
//   words      each { from, to, box, isDoubtful, alternatives }; a deleted one stays, empty, to keep its box
//   inks       for each line, the box that its writing takes on the page, or null
//   selection  { from, to }

import { changesBetween } from "./diff.js";

export const textOf = (page) => page.lines.map((line) => line.cells?.join("\t") ?? line.text).join("\n");

const wordsIn = (text, offset = 0) =>
  [...text.matchAll(/\S+/g)].map(({ 0: word, index }) => ({
    from: offset + index,
    to: offset + index + word.length,
  }));

function boxAround(boxes) {
  if (!boxes.length) return null;
  const [left, top] = [0, 1].map((axis) => Math.min(...boxes.map((box) => box[axis])));
  const [right, bottom] = [0, 1].map((axis) => Math.max(...boxes.map((box) => box[axis] + box[axis + 2])));
  return [left, top, right - left, bottom - top];
}

/** `page` is as the API gives it. */
export function modelOf(page, doubtBelow) {
  const words = [];
  let at = 0;
  const text = textOf(page);
  for (const line of page.lines) {
    for (const word of line.words.toSorted((one, other) => (one.cell ?? 0) - (other.cell ?? 0))) {
      const from = text.indexOf(word.text, at);
      at = from + word.text.length;
      const { upright_box: box, alternatives = [], confidence } = word;
      words.push({ from, to: at, box, alternatives, isDoubtful: confidence < doubtBelow });
    }
  }
  const inks = page.lines.map((line) => boxAround(line.words.map((word) => word.upright_box)));
  return { text, words, inks: inks.length ? inks : [null], selection: { from: 0, to: 0 } };
}

/** With `typed` in place of the text from `from` to `to`. What is typed is certain. */
export function replaced(model, { from, to }, typed) {
  const text = model.text.slice(0, from) + typed + model.text.slice(to);
  const growth = typed.length - (to - from);
  const shifted = (word) => ({ ...word, from: word.from + growth, to: word.to + growth });
  const touched = model.words.filter((word) => word.to >= from && word.from <= to);
  const start = Math.min(from, touched[0]?.from ?? from);
  const end = Math.max(to, touched.at(-1)?.to ?? to) + growth;
  const found = wordsIn(text.slice(start, end), start);

  // A word beside the edit is unchanged if it still ends, and begins, where it did.
  const unchanged = new Map();
  const lost = [];
  for (const word of touched) {
    const moved = word.to <= from ? word : word.from >= to ? shifted(word) : {};
    const same = found.find((each) => each.from === moved.from && each.to === moved.to);
    if (same) unchanged.set(same, moved);
    else if (word.box) lost.push(word.box);
  }
  if (lost.length && unchanged.size === found.length) found.push({ from, to: from });
  const typedWord = { box: boxAround(lost), alternatives: [], isDoubtful: false };
  const words = [
    ...model.words.filter((word) => word.to < from),
    ...found.map((place) => unchanged.get(place) ?? { ...typedWord, ...place }),
    ...model.words.filter((word) => word.from > to).map(shifted),
  ].sort((one, other) => one.from - other.from || one.to - other.to);

  const moved = (at) => (at <= from ? at : Math.max(at + growth, from + typed.length));
  const selection = { from: moved(model.selection.from), to: moved(model.selection.to) };
  return { text, words, inks: inksAfter(model, from, to, typed), selection };
}

/** A line's ink goes with whatever is left of the line. */
function inksAfter({ text, inks }, from, to, typed) {
  const [above, below] = [text.slice(0, from).split("\n"), text.slice(to).split("\n")];
  const [first, last] = [above.length - 1, inks.length - below.length];
  const [hasHead, hasTail] = [above.at(-1), below[0]].map((rest) => rest.trim() !== "");
  const fresh = typed.split("\n").map(() => null);
  if (hasHead || !hasTail) fresh[0] = inks[first];
  if ((hasTail && (first !== last || !hasHead)) || !inks[first]) fresh[fresh.length - 1] ??= inks[last];
  return inks.toSpliced(first, last - first + 1, ...fresh);
}

/** With another text altogether. The words that it shares keep their doubt and ink. */
export const rewritten = (model, text) =>
  changesBetween(model.text, text).reduceRight((each, change) => replaced(each, change, change.text), model);

export const selected = (model, { from, to }) => ({ ...model, selection: { from, to } });

export const shownWords = (model) => model.words.filter((word) => word.to > word.from);

/** The word that the caret is in, or that is selected. */
export const currentWord = ({ words, selection }) =>
  words.find((word) => word.from <= selection.from && selection.to <= word.to);

export function nextDoubt({ words, selection }, backwards = false) {
  const doubts = words.filter((word) => word.isDoubtful);
  return backwards
    ? doubts.findLast((word) => word.from < selection.from)
    : doubts.find((word) => word.to > selection.to);
}
