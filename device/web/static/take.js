// Taking a document away: as a download, on a USB stick, or to a phone. And seeing how it was read.

import { call, failure, scanner } from "./api.js";
import { byId, complain, element, explained, guarded, setText } from "./dom.js";
import { mustBeSaved } from "./drafts.js";
import { say } from "./language.js";
import { pathOfPage, shown } from "./shown.js";
import { watchForLife } from "./visit.js";

const walkthrough = byId("walkthrough");
let expiry;

const nameOf = (format) => (format.extension === "docx" ? say("word") : format.name);

export function showDownloads(whole) {
  const isForm = whole.scans.some((scan) => scan.form);
  const anchor = (format, attributes = {}) => {
    const href = `/api/documents/${whole.id}/document.${format.extension}`;
    const made = element("a", { className: "button", href, download: "", ...attributes }, nameOf(format));
    made.dataset.extension = format.extension;
    return made;
  };
  const { formats } = scanner.status;
  const isUsual = (format) => format.usual_for.includes(isForm ? "form" : "text");
  const offered = JSON.stringify([whole.id, isForm, document.documentElement.lang]);
  if (byId("downloads").dataset.offered !== offered) {
    byId("downloads").dataset.offered = offered;
    const [first, ...usual] = formats.filter(isUsual);
    const main = anchor(first, { className: "button primary" });
    const others = formats.filter((format) => !isUsual(format)).map((format) => anchor(format));
    const summary = element("summary", { className: "button" }, say("download.more"));
    const more = element("details", {}, summary, element("div", {}, ...others));
    byId("downloads").replaceChildren(main, ...usual.map((format) => anchor(format)), more);
    const options = formats.map((format) => element("option", { value: format.extension }, nameOf(format)));
    byId("take-format").replaceChildren(...options);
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
  byId("code").querySelector("img").alt = "";
}

byId("take-away").onclick = guarded(async () => {
  setText(byId("taken"), "");
  await mustBeSaved();
  byId("taking").showModal();
});
byId("taking").onclose = byId("take-format").onchange = hideCode;
byId("to-stick").onclick = async () => {
  hideCode();
  setText(byId("taken"), say("saving"));
  const outcome = await call("POST", takePath("stick")).then(
    (answer) => say("take.saved", answer),
    (error) => explained(error)[0].textContent,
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
  const src = `/api/${pathOfPage(shown.page)}/stages?language=${document.documentElement.lang}`;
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
