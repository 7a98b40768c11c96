// The proof-reader's tools: the next doubtful word, its other readings, undo and copy.

import { byId, element, toast } from "./dom.js";
import { beforeChange } from "./editor.js";
import { say } from "./language.js";
import { readingOf, selectWord } from "./pointing.js";

const text = byId("text");
const offered = byId("alternatives");
let offeredFor = null;

const wordAtCaret = () => {
  const node = getSelection().focusNode;
  return text.contains(node) ? (node.parentElement.closest("mark, span") ?? null) : null;
};

/** Past the last, it starts again at the first. Gives whether there was one to go to. */
function goToDoubt(backwards, wraps) {
  const marks = [...text.querySelectorAll("mark:not(.settled)")].filter((mark) => mark.textContent);
  if (backwards) marks.reverse();
  const caret = text.contains(getSelection().focusNode) && getSelection().getRangeAt(0);
  const isAhead = (mark) =>
    !caret || (mark !== wordAtCaret() && caret.comparePoint(mark, 0) === (backwards ? -1 : 1));
  const next = marks.find(isAhead) ?? (wraps && marks[0]);
  if (next) selectWord(next);
  return Boolean(next);
}

function replace(word, reading) {
  selectWord(word);
  beforeChange(true);
  document.execCommand("insertText", false, reading);
  goToDoubt(false, false);
}

function offerAlternatives() {
  const word = wordAtCaret();
  if (word === offeredFor || offered.contains(document.activeElement)) return;
  offeredFor = word;
  const read = readingOf(word);
  const others = read?.text === word?.textContent ? (read?.alternatives ?? []) : [];
  const button = (reading, index) =>
    element(
      "button",
      { type: "button", title: `Alt+${index + 1}`, onclick: () => replace(word, reading) },
      reading,
    );
  offered.replaceChildren(...others.map(button));
}

async function copy() {
  const lines = [...text.children].map((line) => line.textContent).join("\n") || text.innerText;
  try {
    await navigator.clipboard.writeText(lines);
  } catch {
    // Over plain HTTP there is only the older way.
    const fill = (event) => {
      event.clipboardData.setData("text/plain", lines);
      event.preventDefault();
    };
    addEventListener("copy", fill, { once: true });
    if (!document.execCommand("copy")) return toast(say("error.other"));
  }
  toast(say("copied"));
}

document.addEventListener("selectionchange", offerAlternatives);
text.addEventListener("input", () => wordAtCaret()?.classList.add("settled"));
text.addEventListener("keydown", (event) => {
  // Tab leaves the text as usual once there is no doubtful word ahead.
  if (event.key === "Tab" && goToDoubt(event.shiftKey, false)) event.preventDefault();
  const chosen = event.altKey && offered.children[/^Digit([1-9])$/.exec(event.code)?.[1] - 1];
  if (!chosen) return;
  event.preventDefault();
  chosen.click();
});
// The caret stays in the text while a tool is pressed.
for (const bar of [offered, byId("tools")])
  bar.addEventListener("mousedown", (event) => event.preventDefault());
byId("next-doubt").onclick = () => goToDoubt(false, true) || toast(say("no_doubt"));
byId("copy").onclick = copy;
