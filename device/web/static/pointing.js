// A page's words beside its picture. Pointing at a word in either marks it in both.

import { byId, drawn, element, withAttributes } from "./dom.js";
import { fitLines, forgetInk, giveInk, markInk, useInk } from "./strips.js";

const text = byId("text");
const paper = byId("paper");
const picture = byId("picture");
const partners = new WeakMap(); // each word's box on the picture, and each box's word
const readings = new WeakMap(); // of each word in the text
let pointed = [];

export const readingOf = (word) => readings.get(word);

/** Show the part of the page that is written on, as large as it goes. */
export function showPicture(page, href) {
  const [width, height] = page.upright_size;
  const boxes = page.lines.flatMap((line) => line.words.map((word) => word.upright_box));
  if (!boxes.length) boxes.push([0, 0, width, height]);
  const margin = Math.max(width, height) / 30;
  const left = Math.max(0, Math.min(...boxes.map(([x]) => x)) - margin);
  const top = Math.max(0, Math.min(...boxes.map(([, y]) => y)) - margin);
  const right = Math.min(width, Math.max(...boxes.map(([x, , across]) => x + across)) + margin);
  const bottom = Math.min(height, Math.max(...boxes.map(([, y, , down]) => y + down)) + margin);
  withAttributes(picture, { viewBox: `${left} ${top} ${right - left} ${bottom - top}` });
  withAttributes(picture.querySelector("image"), { width, height, href });
  useInk(page, href);
  paper.scrollTop = text.scrollTop = 0;
}

const spaced = (words) => words.flatMap((word) => [" ", word]).slice(1);

/** A cell with nothing Arabic in it runs from left to right, whatever its row does. */
function inOwnDirection(words) {
  const isLatin = words.length > 1 && !words.some((word) => /[\u0600-\u06ff]/.test(word.textContent));
  return isLatin ? [element("bdi", { dir: "ltr" }, ...spaced(words))] : spaced(words);
}

export function showWords(page, isDoubtful) {
  const boxes = [];
  const lines = page.lines.map((line) => {
    const words = line.words.map((word) => {
      const [x, y, width, height] = word.upright_box;
      const box = drawn("rect", {
        x,
        y,
        width,
        height,
        rx: height / 8,
        class: isDoubtful(word) ? "doubtful" : "",
      });
      const shown = element(isDoubtful(word) ? "mark" : "span", {}, word.text);
      partners.set(shown, box).set(box, shown);
      readings.set(shown, word);
      boxes.push(box);
      return shown;
    });
    if (!line.cells) return element("div", { dir: line.direction }, ...spaced(words));
    // A tab parts the cells, so that what is typed goes back to the scanner in its cell.
    const cells = line.cells.map((_, cell) => words.filter((_, place) => line.words[place].cell === cell));
    const border = () => element("span", { className: "border" }, "\t");
    return element("div", {}, ...cells.flatMap((cell) => [border(), ...inOwnDirection(cell)]).slice(1));
  });
  text.replaceChildren(...lines.map((shown, place) => giveInk(shown, page.lines[place].words)));
  fitLines();
  picture.querySelector("g").replaceChildren(...boxes);
}

export function showNothing() {
  showWords({ lines: [] });
  picture.querySelector("image").removeAttribute("href");
  forgetInk();
}

function point(target) {
  for (const each of pointed) each.classList.remove("pointed");
  const partner = partners.get(target);
  pointed = partner ? [target, partner] : [];
  for (const each of pointed) each.classList.add("pointed");
  const word = pointed.find(readingOf);
  markInk(word, readingOf(word)?.upright_box);
  partner?.scrollIntoView({ block: "nearest" });
}

function pointAtCaret() {
  point(document.activeElement === text ? getSelection().focusNode?.parentElement : null);
}

for (const pane of [text, picture]) {
  pane.addEventListener("pointermove", (event) => event.pointerType === "mouse" && point(event.target));
  pane.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && pointAtCaret());
}
document.addEventListener("selectionchange", pointAtCaret);

// A word picked on the picture is selected in the text, ready to be typed over.
picture.addEventListener("mousedown", (event) => partners.has(event.target) && event.preventDefault());
picture.addEventListener(
  "click",
  ({ target }) => partners.get(target)?.isConnected && selectWord(partners.get(target)),
);

export function selectWord(word) {
  text.focus({ preventScroll: true });
  getSelection().setBaseAndExtent(word.firstChild, 0, word.lastChild, word.lastChild.length);
  word.closest("div").scrollIntoView({ block: "nearest" });
  word.scrollIntoView({ block: "nearest", inline: "center" });
}
