// Every download: it holds the last corrections, and says so if it fails.

import { failure, failureOf } from "./api.js";
import { complain, element, withProgress } from "./dom.js";
import { mustBeSaved } from "./drafts.js";

const KEEP_MILLISECONDS = 60000; // for the browser to finish saving the file

function nameIn(disposition) {
  const encoded = /filename\*=UTF-8''([^;]+)/.exec(disposition);
  return encoded ? decodeURIComponent(encoded[1]) : /filename="?([^";]+)/.exec(disposition)?.[1];
}

async function download(link) {
  await mustBeSaved();
  const offline = () => Promise.reject(failure("offline"));
  const answer = await fetch(link.href).catch(offline);
  if (!answer.ok) throw failureOf(await answer.json().catch(() => null), answer.statusText);
  const href = URL.createObjectURL(await answer.blob().catch(offline));
  element("a", {
    href,
    download: nameIn(answer.headers.get("Content-Disposition")) ?? link.download,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

addEventListener("click", (event) => {
  const link = event.target.closest?.("a[download]");
  if (!link) return;
  event.preventDefault();
  withProgress("download.working", () => download(link)).catch((error) => complain(error, "download.failed"));
});
