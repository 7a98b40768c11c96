// Choosing, teaching and removing hands.

import { call, failure, get, scanner, sendFile } from "./api.js";
import { byId, confirmed, deleteButton, detail, element, guarded, withProgress } from "./dom.js";
import { say } from "./language.js";
import { lessonInWords } from "./learning.js";
import { loadWords, showWords } from "./words.js";

const picker = byId("hand");
const pathOf = (name) => `hands/${encodeURIComponent(name)}`;
// `lesson` is the answer to the last sheet sent, or its failure.
const shown = { language: "", lesson: null };

export const chosenHand = () => picker.value;

export const enter = () => Promise.all([loadHands(), loadWords()]);

export async function loadHands() {
  scanner.hands = (await get("hands")).hands;
  showHands(scanner.status.kiosk && picker.options.length ? picker.value : scanner.status.hand);
}

export function refresh() {
  if (!shown.language || shown.language === document.documentElement.lang) return;
  showHands(picker.value);
  showLesson();
  showWords();
}

function showHands(chosen) {
  shown.language = document.documentElement.lang;
  const names = scanner.hands.map((hand) => hand.name);
  const anyone = new Option(say("hand.anyone"), "");
  anyone.dataset.say = "hand.anyone";
  picker.replaceChildren(anyone, ...names.map((name) => new Option(name, name)));
  picker.value = names.includes(chosen) ? chosen : "";
  byId("hand-choice").hidden = byId("taught-title").hidden = names.length === 0;
  byId("taught").replaceChildren(...scanner.hands.map(row));
}

function row(hand) {
  const about = element(
    "div",
    {},
    element("strong", {}, element("bdi", {}, hand.name)),
    element("small", {}, say("teach.holds", { lines: 0, ...hand })),
  );
  const use =
    hand.name === picker.value
      ? element("span", { className: "badge" }, say("teach.used"))
      : element("button", { type: "button", onclick: guarded(() => choose(hand.name)) }, say("teach.use"));
  return element(
    "li",
    { className: "card" },
    about,
    use,
    deleteButton(
      hand.name,
      guarded(() => remove(hand)),
    ),
  );
}

/** A kiosk's visitor chooses for their own scans alone. Anyone else chooses for the scanner. */
async function choose(name) {
  if (scanner.status.kiosk) return showHands(name);
  try {
    await call("PUT", "hand", { name });
    scanner.status.hand = name;
  } finally {
    showHands(scanner.status.hand);
  }
}

async function remove({ name }) {
  if (!(await confirmed(say("delete.hand", { name })))) return;
  await call("DELETE", pathOf(name));
  shown.lesson = null;
  showLesson();
  await loadHands();
  byId("hands").querySelector("h1").focus();
}

async function teach(file) {
  const path = pathOf(byId("hand-name").value.trim());
  const lesson = await withProgress("teach.working", (show) => sendFile(path, file, {}, show)).catch(
    (error) => error,
  );
  shown.lesson = lesson;
  showLesson();
  if (lesson instanceof Error) {
    if (lesson.code === "unreadable") return;
    throw lesson.code === "not_found" ? failure("bad_name") : lesson; // a slash in a name leads nowhere
  }
  await loadHands();
  await choose(lesson.name);
}

/** A hand that is to learn from corrections alone. */
async function startEmpty() {
  const { name } = await call("PUT", pathOf(byId("hand-name").value.trim())).catch((error) => {
    throw error.code === "not_found" ? failure("bad_name") : error;
  });
  await loadHands();
  await choose(name);
}

function showLesson() {
  const [box, { lesson }] = [byId("lesson"), shown];
  box.replaceChildren();
  if (lesson?.code === "unreadable")
    box.append(element("strong", {}, say("teach.failed")), detail(lesson.message));
  if (!lesson?.skipped) return;
  const headline = say("teach.done", { name: lesson.name, count: lesson.learnt });
  if (lesson.learnt || !lesson.lesson) box.append(element("strong", {}, headline));
  if (lesson.lesson) box.append(element("p", {}, lessonInWords({ ...lesson.lesson, samples: 0 })));
  box.append(...skippedLines(lesson.skipped));
}

function skippedLines(skipped) {
  return [...new Set(skipped.map((box) => box.reason))].map((reason) => {
    const letters = new Set(skipped.filter((box) => box.reason === reason).map((box) => box.letter));
    const list = element("bdi", { lang: "ar", dir: "rtl" }, [...letters].join("، "));
    return element("p", {}, `${say(`skipped.${reason}`)} `, list);
  });
}

picker.onchange = guarded(() => choose(picker.value));
byId("teach").onsubmit = (event) => {
  event.preventDefault();
  if (event.submitter?.id === "no-sheet") guarded(startEmpty)();
  else byId("sheet-file").click();
};
byId("sheet-file").onchange = ({ target }) => {
  const [file] = target.files;
  target.value = "";
  if (file) guarded(teach)(file);
};
