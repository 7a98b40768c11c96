// A page's picture beside its words. Pointing at a word in either marks it in both.

import { byId, drawn, withAttributes } from "./dom.js";
import { forgetInk, markInk, useInk } from "./strips.js";
import { wordElements } from "./text_view.js";

const text = byId("text");
const picture = byId("picture");
const boxes = picture.querySelector("g"); // one for each word, in order

/** Show the part of the page that is written on, as large as it goes. */
export function showPicture(page, href) {
  const [width, height] = page.upright_size;
  const written = page.lines.flatMap((line) => line.words.map((word) => word.upright_box));
  if (!written.length) written.push([0, 0, width, height]);
  const margin = Math.max(width, height) / 30;
  const left = Math.max(0, Math.min(...written.map(([x]) => x)) - margin);
  const top = Math.max(0, Math.min(...written.map(([, y]) => y)) - margin);
  const right = Math.min(width, Math.max(...written.map(([x, , across]) => x + across)) + margin);
  const bottom = Math.min(height, Math.max(...written.map(([, y, , down]) => y + down)) + margin);
  withAttributes(picture, { viewBox: `${left} ${top} ${right - left} ${bottom - top}` });
  withAttributes(picture.querySelector("image"), { width, height, href });
  useInk(page, href);
  byId("paper").scrollTop = text.scrollTop = 0;
}

export function showNoPicture() {
  boxes.replaceChildren();
  picture.querySelector("image").removeAttribute("href");
  forgetInk();
}

export function showBoxes(words) {
  const rectangle = ({ box, isDoubtful }) => {
    const [x, y, width, height] = box ?? [0, 0, 0, 0];
    return drawn("rect", { x, y, width, height, rx: height / 8, class: isDoubtful ? "doubtful" : "" });
  };
  boxes.replaceChildren(...words.map(rectangle));
}

/** Mark the word of that number, or with -1 none. `from` is the pane that must not scroll. */
export function pointAt(index, from = text) {
  for (const each of byId("proof").querySelectorAll(".pointed")) each.classList.remove("pointed");
  const [word, box] = [wordElements()[index], boxes.children[index]];
  const hasInk = Boolean(word && box?.width.baseVal.value);
  markInk(hasInk && word, box?.x.baseVal.value, box?.width.baseVal.value);
  for (const each of [word, box]) each?.classList.add("pointed");
  if (hasInk) (from === text ? box : word).scrollIntoView({ block: "nearest" });
}

export function watchPointing({ onPick, onLeave }) {
  const indexOf = (target) => Math.max(wordElements().indexOf(target), [...boxes.children].indexOf(target));
  for (const pane of [text, picture]) {
    pane.onpointermove = ({ pointerType, target }) =>
      pointerType === "mouse" && pointAt(indexOf(target), pane);
    pane.onpointerleave = ({ pointerType }) => pointerType === "mouse" && onLeave();
  }
  // A word picked on the picture is selected in the text, ready to be typed over.
  picture.onmousedown = (event) => indexOf(event.target) >= 0 && event.preventDefault();
  picture.onclick = ({ target }) => indexOf(target) >= 0 && onPick(indexOf(target));
}
