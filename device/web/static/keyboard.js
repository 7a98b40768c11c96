// An on-screen keyboard, for a touch screen with no other. It types into whatever has the caret.

import { scanner } from "./api.js";
import { byId, element, withAttributes } from "./dom.js";
import { beforeChange } from "./editor.js";
import { say } from "./language.js";

// As on a real keyboard, from left to right.
const LAYOUTS = {
  arabic: ["ضصثقفغعهخحجدذ", "شسيبلاتنمكطأإ", "ئءؤرىةوزظآ،.؟"],
  signs: ["١٢٣٤٥٦٧٨٩٠٫٪/", "1234567890%:-", "()«»؛!@+=*,'\""],
  latin: ["qwertyuiopéè", "asdfghjklàç@", "zxcvbnm.,-_'"],
};
LAYOUTS.capitals = LAYOUTS.latin.map((row) => row.toUpperCase());
const NEXT = {
  arabic: ["signs", "١٢٣"],
  signs: ["latin", "abc"],
  latin: ["capitals", "ABC"],
  capitals: ["arabic", "أبج"],
};

const TAP_MILLISECONDS = 120;

const board = byId("keyboard");
let layout = "arabic";

const takesText = (target) =>
  target?.isContentEditable || target?.matches?.("textarea, input:not([type]), input[type=search]");
// A phone brings its own. A kiosk's screen, which is the scanner itself, has none.
const isWanted = () =>
  (sessionStorage.getItem("keyboard") ?? String(scanner.status?.offers.keyboard)) === "true";

function key(label, press, name, className = "") {
  const button = element("button", { type: "button", tabIndex: -1, className, onclick: press }, label);
  return name ? withAttributes(button, { "aria-label": say(`key.${name}`), "data-key": name }) : button;
}

/** A command, unlike a real key, gives no notice before it changes the text. */
function edit(command, sign) {
  if (document.activeElement === byId("text")) beforeChange(false);
  document.execCommand(command, false, sign);
}

const typing = (sign) => () => edit("insertText", sign);

function enter() {
  const field = document.activeElement;
  const pressed = new KeyboardEvent("keydown", { key: "Enter", bubbles: true, cancelable: true });
  if (!field.dispatchEvent(pressed)) return;
  if (field.form) field.form.requestSubmit(field.form.querySelector(".primary"));
  else edit("insertParagraph");
}

function draw() {
  const [next, label] = NEXT[layout];
  const change = () => {
    layout = next;
    draw();
  };
  const rows = LAYOUTS[layout].map((row) => [...row].map((sign) => key(sign, typing(sign))));
  rows.push([
    key(label, change, "layout"),
    key("⌫", () => edit("delete"), "delete"),
    key("", typing(" "), "space", "wide"),
    key("↵", enter, "enter"),
    key("▾", () => document.activeElement.blur(), "hide"),
  ]);
  board.replaceChildren(...rows.map((keys) => element("div", {}, ...keys)));
}

function follow() {
  const field = document.activeElement;
  const isShown = takesText(field) && isWanted();
  if (isShown && board.hidden) draw();
  board.hidden = !isShown;
  document.body.classList.toggle("typing", isShown);
  // Nothing outside an open dialog can be pressed.
  (field?.closest("dialog") ?? document.body).append(board);
  if (isShown && !field.isContentEditable) field.scrollIntoView({ block: "nearest" });
}

// Not while a finger is down, nor until its tap has landed, for the page would move under it.
let isPressed = false;
let timer;
function followSoon() {
  clearTimeout(timer);
  timer = setTimeout(() => (isPressed ? followSoon() : follow()), TAP_MILLISECONDS);
}
addEventListener("pointerdown", () => (isPressed = true));
for (const kind of ["pointerup", "pointercancel", "focusin", "focusout"]) {
  addEventListener(kind, ({ type }) => (type.startsWith("focus") ? followSoon() : (isPressed = false)));
}
board.addEventListener("mousedown", (event) => event.preventDefault());
byId("show-keyboard").onclick = () => {
  sessionStorage.setItem("keyboard", String(board.hidden));
  byId("text").focus();
  follow();
};
