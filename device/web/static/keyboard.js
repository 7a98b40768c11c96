// An on-screen keyboard, for a touch screen with no other. It types into whatever has the caret.

import { scanner } from "./api.js";
import { byId, element, withAttributes } from "./dom.js";
import { say } from "./language.js";

// As on a real keyboard, from left to right.
const LAYOUTS = {
  arabic: ["ضصثقفغعهخحجدذ", "شسيبلاتنمكطأإ", "ئءؤرىةوزظآ،.؟"],
  marks: ["\u064e\u064f\u0650\u0652\u0651", "\u064b\u064c\u064d\u0670ـ", "ٱپچڤگ"],
  signs: ["١٢٣٤٥٦٧٨٩٠٫٪/", "1234567890%:-", "()«»؛!@+=*,'\""],
  latin: ["qwertyuiopéè", "asdfghjklàç@", "zxcvbnm.,-_'"],
};
LAYOUTS.capitals = LAYOUTS.latin.map((row) => row.toUpperCase());
const NEXT = {
  arabic: ["signs", "١٢٣"],
  marks: ["arabic", "أبج"],
  signs: ["latin", "abc"],
  latin: ["capitals", "ABC"],
  capitals: ["arabic", "أبج"],
};

const SHADDA = "\u0651";
const TAP_MILLISECONDS = 120;

const board = byId("keyboard");
const keyboard = { layout: "arabic", isPressed: false, timer: null };

const takesText = (target) =>
  target?.isContentEditable || target?.matches?.("textarea, input:not([type]), input[type=search]");
// A phone brings its own. A kiosk's screen, which is the scanner itself, has none.
const isWanted = () =>
  (sessionStorage.getItem("keyboard") ?? String(scanner.status?.offers.keyboard)) === "true";

function key(label, press, name, className = "") {
  const button = element("button", { type: "button", tabIndex: -1, className, onclick: press }, label);
  return name ? withAttributes(button, { "aria-label": say(`key.${name}`), "data-key": name }) : button;
}

/** A command, unlike a real key, gives no notice, and the editor makes its changes from the notice. */
function edit(inputType, command, data) {
  const notice = new InputEvent("beforeinput", { inputType, data, bubbles: true, cancelable: true });
  if (document.activeElement.dispatchEvent(notice)) document.execCommand(command, false, data);
}

const type = (sign) => edit("insertText", "insertText", sign);

function enter() {
  const field = document.activeElement;
  const pressed = new KeyboardEvent("keydown", { key: "Enter", bubbles: true, cancelable: true });
  if (!field.dispatchEvent(pressed)) return;
  if (field.form) field.form.requestSubmit(field.form.querySelector(".primary"));
  else edit("insertParagraph", "insertParagraph");
}

function signKey(sign) {
  const isMark = /\p{M}/u.test(sign);
  const press = () => {
    type(sign);
    if (isMark && sign !== SHADDA) draw("arabic"); // A letter comes next.
  };
  return isMark ? key(`ـ${sign}`, press, null, "mark-key") : key(sign, press);
}

function draw(layout = keyboard.layout) {
  keyboard.layout = layout;
  const [next, label] = NEXT[layout];
  const arrow = (name, sign, ...how) => key(sign, () => getSelection().modify("move", ...how), name);
  const rows = LAYOUTS[layout].map((row) => [...row].map(signKey));
  rows.push([
    key(label, () => draw(next), "layout"),
    key("ـَـُـِ", () => draw(layout === "marks" ? "arabic" : "marks"), "marks"),
    key("⌫", () => edit("deleteContentBackward", "delete"), "delete"),
    key("", () => type(" "), "space", "wide"),
    arrow("left", "←", "left", "character"),
    arrow("up", "↑", "backward", "line"),
    arrow("down", "↓", "forward", "line"),
    arrow("right", "→", "right", "character"),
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
function followSoon() {
  clearTimeout(keyboard.timer);
  keyboard.timer = setTimeout(() => (keyboard.isPressed ? followSoon() : follow()), TAP_MILLISECONDS);
}
addEventListener("pointerdown", () => (keyboard.isPressed = true));
for (const kind of ["pointerup", "pointercancel", "focusin", "focusout"]) {
  addEventListener(kind, ({ type }) =>
    type.startsWith("focus") ? followSoon() : (keyboard.isPressed = false),
  );
}
board.addEventListener("mousedown", (event) => event.preventDefault());
byId("show-keyboard").onclick = () => {
  sessionStorage.setItem("keyboard", String(board.hidden));
  byId("text").focus();
  follow();
};
