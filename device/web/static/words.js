// The list of words that corrections have taught.

import { call, get } from "./api.js";
import { byId, deleteButton, element, guarded } from "./dom.js";

let words = [];

export const loadWords = async () => showWords(await get("words"));

export function showWords(answer = { words }) {
  words = answer.words;
  const row = (word) => {
    const remove = guarded(async () => {
      showWords(await call("DELETE", `words/${encodeURIComponent(word)}`));
      byId("new-word").focus();
    });
    return element("li", { className: "card" }, element("bdi", {}, word), deleteButton(word, remove));
  };
  byId("words").replaceChildren(...words.map(row));
}

byId("add-word").onsubmit = guarded(async (event) => {
  event.preventDefault();
  showWords(await call("POST", "words", { text: byId("new-word").value }));
  byId("new-word").value = "";
});
