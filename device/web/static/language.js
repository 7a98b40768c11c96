// The page's wording. An element says the phrase named by its data-say, and is labelled by its data-label.

import arabic from "./arabic.js";
import english from "./english.js";

const LANGUAGES = {
  ar: { phrases: arabic, direction: "rtl", locale: "ar-u-nu-arab", name: "العربية", other: "en" },
  en: { phrases: english, direction: "ltr", locale: "en-GB", name: "English", other: "ar" },
};
let current = LANGUAGES.en;

export const hasPhrase = (key) => Object.hasOwn(current.phrases, key);

export function say(key, values = {}) {
  return current.phrases[key].replace(/\{(\w+)\}/g, (_, name) => {
    const value = values[name];
    // The isolates keep an Arabic name from reordering an English sentence, and the reverse.
    return typeof value === "number" ? value.toLocaleString(current.locale) : `\u2068${value}\u2069`;
  });
}

export function sayTime(moment) {
  return new Date(moment).toLocaleString(current.locale, { dateStyle: "medium", timeStyle: "short" });
}

/** The visitor's own choice comes first, then the scanner's setting, then the browser's. */
export function useLanguage(setting = "auto") {
  const wishes = [
    localStorage.getItem("language"),
    setting,
    ...navigator.languages.map((tag) => tag.slice(0, 2)),
  ];
  const code = wishes.find((wish) => Object.hasOwn(LANGUAGES, wish)) ?? "en";
  current = LANGUAGES[code];
  Object.assign(document.documentElement, { lang: code, dir: current.direction });
  document.title = say("name");
  for (const each of document.querySelectorAll("[data-say]")) each.textContent = say(each.dataset.say);
  for (const each of document.querySelectorAll("[data-label]")) {
    each.setAttribute("aria-label", say(each.dataset.label));
    if (each.matches("button, input"))
      each[each.matches("input") ? "placeholder" : "title"] = say(each.dataset.label);
  }
  const { other } = current;
  Object.assign(document.getElementById("language"), { lang: other, textContent: LANGUAGES[other].name });
}

export function switchLanguage() {
  localStorage.setItem("language", current.other);
  useLanguage();
}
