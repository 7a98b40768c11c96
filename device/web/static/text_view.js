// Drawing the editor's model, and turning places on the screen into places in its text, and back.

import { byId, element } from "./dom.js";
import { fitLines, giveInk } from "./strips.js";
import { shownWords } from "./text_model.js";

const text = byId("text");
const drawnFrom = new WeakMap(); // what each line's element shows

// As the scanner decides it: with Latin letters or digits and nothing Arabic, a line runs from left to right.
const isLatin = (words) => /[\p{Script=Latin}0-9]/u.test(words) && !/[\u0600-\u06ff]/.test(words);

/** Only lines that have changed are drawn again, unless the browser has been editing them itself. */
export function draw(model, afresh = false) {
  const words = shownWords(model);
  const old = new Map(afresh ? [] : [...text.children].map((line) => [drawnFrom.get(line), line]));
  let start = 0;
  const lines = model.text.split("\n").map((content, number) => {
    const own = words
      .filter((word) => start <= word.from && word.to <= start + content.length)
      .map(({ from, to, isDoubtful }) => ({ from: from - start, to: to - start, isDoubtful }));
    start += content.length + 1;
    const key = JSON.stringify([content, own, model.inks[number]]);
    const line = old.get(key) ?? giveInk(lineOf(content, own), model.inks[number]);
    old.delete(key);
    drawnFrom.set(line, key);
    return line;
  });
  for (const node of [...text.childNodes]) if (!lines.includes(node)) node.remove();
  lines.forEach(
    (line, number) => line !== text.children[number] && text.insertBefore(line, text.children[number]),
  );
  fitLines();
}

function lineOf(content, words) {
  const stretch = (from, to) => {
    const parts = [];
    for (const word of words.filter((each) => from <= each.from && each.to <= to)) {
      const shown = element(word.isDoubtful ? "mark" : "span", { className: "word" });
      shown.append(content.slice(word.from, word.to));
      parts.push(content.slice(from, word.from), shown);
      from = word.to;
    }
    return [...parts, content.slice(from, to)].filter(Boolean);
  };
  if (!content) return element("div", {}, element("br"));
  if (!content.includes("\t"))
    return element("div", { dir: isLatin(content) ? "ltr" : "rtl" }, ...stretch(0, content.length));
  let start = 0;
  const cells = content.split("\t").flatMap((cell) => {
    const parts = stretch(start, (start += cell.length + 1) - 1);
    const border = element("span", { className: "border" }, "\t");
    return [border, ...(isLatin(cell) ? [element("bdi", { dir: "ltr" }, ...parts)] : parts)];
  });
  return element("div", {}, ...cells.slice(1));
}

/** In the order of `shownWords`. */
export const wordElements = () => [...text.querySelectorAll(".word")];

const contentOf = (nodes) => [...nodes].map((line) => line.textContent.replaceAll("\xa0", " ")).join("\n");

export const shownText = () => contentOf(text.childNodes);

function offsetOf(node, offset) {
  const before = document.createRange();
  before.setStart(text, 0);
  before.setEnd(node, offset);
  const isAtLineStart = node === text && offset > 0 && offset < text.childNodes.length;
  return contentOf(before.cloneContents().childNodes).length + Number(isAtLineStart);
}

/** A DOM range as `{ from, to }`, or null if it is not in the text. */
export function rangeOf(range) {
  if (!range || !text.contains(range.startContainer) || !text.contains(range.endContainer)) return null;
  return {
    from: offsetOf(range.startContainer, range.startOffset),
    to: offsetOf(range.endContainer, range.endOffset),
  };
}

export const shownSelection = () => rangeOf(getSelection().rangeCount && getSelection().getRangeAt(0));

function pointAt(offset, leansForward) {
  for (const line of text.children) {
    if (offset > line.textContent.length) {
      offset -= line.textContent.length + 1;
      continue;
    }
    const pieces = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    let point = [line, 0];
    for (let piece; offset >= 0 && (piece = pieces.nextNode()); offset -= piece.length) {
      if (offset <= piece.length) point = [piece, offset];
      if (offset === piece.length && !leansForward && piece.data !== "\t") break;
    }
    return point;
  }
  return [text, text.children.length];
}

export function showSelection({ from, to }) {
  getSelection().setBaseAndExtent(...pointAt(from, from < to), ...pointAt(to, false));
}

/** The browser scrolls to the caret only after edits of its own. */
export function scrollTo({ to }) {
  const [node] = pointAt(to, false);
  const target = node.nodeType === Node.TEXT_NODE ? node.parentElement : node;
  target.closest("div").scrollIntoView({ block: "nearest" });
  if (target.matches("span, mark")) target.scrollIntoView({ block: "nearest", inline: "nearest" });
}
