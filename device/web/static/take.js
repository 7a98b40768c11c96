// Taking a document away: as a download, on a USB stick, or to a phone. And seeing how it was read.

import { call, failure, scanner } from "./api.js";
import { byId, complain, element, guarded, setText } from "./dom.js";
import { hasUnsaved, save } from "./editor.js";
import { say } from "./language.js";
import { pagePath, shown, watchForLife } from "./result.js";

const walkthrough = byId("walkthrough");
let expiry;

export function showDownloads(whole) {
  const isForm = whole.scans.some((scan) => scan.form);
  for (const link of byId("downloads").querySelectorAll("a")) {
    link.href = `/api/documents/${whole.id}/document.${link.dataset.extension}`;
    link.hidden = link.dataset.only === (isForm ? "text" : "form");
  }
  const { stick, link } = scanner.status.offers;
  byId("take-away").hidden = !stick && !link;
  byId("to-stick").hidden = !stick;
  byId("to-phone").hidden = !link;
}

const takePath = (way) => `documents/${shown.document.id}/${way}?format=${byId("take-format").value}`;

function hideCode() {
  clearTimeout(expiry);
  byId("code").hidden = true;
  byId("code").querySelector("img").removeAttribute("src");
}

byId("downloads").onclick = async (event) => {
  const link = event.target.closest("a");
  if (!link || !hasUnsaved()) return;
  event.preventDefault(); // the last keystrokes belong in the document
  if (await save()) link.click();
};
byId("take-away").onclick = async () => {
  setText(byId("taken"), "");
  if (await save()) byId("taking").showModal();
};
byId("taking").onclose = byId("take-format").onchange = hideCode;
byId("to-stick").onclick = async () => {
  hideCode();
  setText(byId("taken"), say("saving"));
  const outcome = await call("POST", takePath("stick")).then(
    (answer) => say("take.saved", answer),
    (error) => say(error.code === "no_stick" ? "error.no_stick" : "take.failed"),
  );
  setText(byId("taken"), outcome);
};
byId("to-phone").onclick = guarded(async () => {
  const { url, picture, seconds } = await call("POST", takePath("link"));
  hideCode();
  Object.assign(byId("code").querySelector("img"), { src: picture, alt: url });
  byId("code").hidden = false;
  setText(byId("taken"), say("take.scan", { seconds: Math.round(seconds) }));
  expiry = setTimeout(() => byId("taking").close(), 1000 * seconds);
});

// In a frame, for a kiosk's browser has no way back from another tab.
byId("stages").onclick = () => {
  const progress = walkthrough.querySelector("progress");
  const src = `/api/${pagePath()}/stages?language=${document.documentElement.lang}`;
  const frame = element("iframe", { src, title: say("stages") });
  frame.onload = () => {
    progress.hidden = true;
    const inside = frame.contentDocument;
    if (inside?.contentType === "text/html") return watchForLife(inside);
    walkthrough.close();
    complain(failure(inside ? "queue_full" : "offline"));
  };
  progress.hidden = false;
  walkthrough.onclose = () => frame.remove();
  walkthrough.append(frame);
  walkthrough.showModal();
};
