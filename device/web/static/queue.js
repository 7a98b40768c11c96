// Files on their way to the scanner. Each is sent in turn, and tried again while the scanner is busy.

import { get, scanner, sendFile } from "./api.js";
import { byId, element, explained, pause, setText } from "./dom.js";
import { say } from "./language.js";

const RETRY_MILLISECONDS = 1000;
const PASSING_FAULTS = ["queue_full", "offline"];
const UNFINISHED = ["queued", "sending", "held_up", "waiting", "reading"];
const UNSENT = ["queued", "sending", "held_up"];

// Each of `files` is { name, file, batch, state, scan, error, row }.
const queue = { files: remembered(), isSending: false };

export const isSending = () => queue.isSending;

/** The list outlives a reload, though the files do not: those that were not sent must be chosen again. */
function remembered() {
  const unsent = { state: "failed", error: { code: "not_sent" } };
  const entries = JSON.parse(sessionStorage.getItem("files")) ?? [];
  return entries.map((entry) => (UNSENT.includes(entry.state) ? { ...entry, ...unsent } : entry));
}

function remember() {
  const kept = ({ name, batch, state, scan, error }) => {
    return { name, batch, state, scan, error: error && { code: error.code, message: error.message } };
  };
  sessionStorage.setItem("files", JSON.stringify(queue.files.map(kept)));
}

export const inNameOrder = (files) =>
  [...files].sort((one, other) => one.name.localeCompare(other.name, undefined, { numeric: true }));

/** A batch has a `query` for its scans, and `joined` if they are to be one document. */
export function enqueue(chosen, batch) {
  if (!queue.files.some(isUnfinished)) queue.files = [];
  queue.files.push(...chosen.map((file) => ({ name: file.name, file, batch, state: "queued" })));
  refresh();
  if (!queue.isSending) sendAll();
}

const isUnfinished = (each) => UNFINISHED.includes(each.state);

async function sendAll() {
  queue.isSending = true;
  for (let next; (next = queue.files.find((each) => each.state === "queued"));) await send(next);
  queue.isSending = false;
}

async function send(entry) {
  const { batch } = entry;
  for (;;) {
    if (entry.state === "queued") change(entry, { state: "sending" });
    try {
      const scan = await sendFile("scans", entry.file, batch.query);
      if (batch.joined) batch.query.document ??= scan.id;
      return change(entry, { state: scan.state === "failed" ? "waiting" : scan.state, scan: scan.id });
    } catch (error) {
      const isPassing = PASSING_FAULTS.includes(error.code) && (await canBeRead(entry.file));
      if (!isPassing) return change(entry, { state: "failed", error });
      change(entry, { state: "held_up" });
    }
    do await pause(RETRY_MILLISECONDS);
    while (scanner.status?.waiting >= scanner.status?.limits.queue && !document.hidden);
  }
}

/** A file that has been moved since it was chosen fails just as a lost connection does. */
const canBeRead = (file) =>
  file
    .slice(0, 1)
    .arrayBuffer()
    .then(
      () => true,
      () => false,
    );

/** Learn what became of the files that were sent. */
export async function followScans() {
  for (const entry of queue.files.filter((each) => each.scan && isUnfinished(each))) {
    const gone = (error) => (error.code === "not_found" ? { state: "failed", error: error.message } : null);
    const scan =
      scanner.scans.find((each) => each.id === entry.scan) ?? (await get(`scans/${entry.scan}`).catch(gone));
    if (scan && scan.state !== entry.state)
      change(entry, { state: scan.state, error: { code: "unreadable", message: scan.error } });
  }
}

function change(entry, facts) {
  Object.assign(entry, facts);
  remember();
  refresh();
}

export function refresh() {
  const { files } = queue;
  const count = (states) => files.filter((each) => states.includes(each.state)).length;
  const tally = { done: count(["done"]), count: files.length, failed: count(["failed"]) };
  setText(byId("queue-tally"), say(tally.failed ? "queue.failures" : "queue.tally", tally));
  Object.assign(byId("queue-progress"), { max: files.length || 1, value: tally.done + tally.failed });
  byId("queue-retry").hidden = !files.some(canBeRetried);
  byId("queue-tab").hidden = !files.length;
  const { batch } = files.at(-1) ?? {};
  const form = !scanner.status?.kiosk && batch?.query.form;
  const whole = batch?.query.document ?? (files.length === 1 && files[0].scan);
  let place = whole ? `scans/${whole}` : form ? `table/${encodeURIComponent(form)}` : "recent";
  if (batch?.query.dictation) place = `dictation/${batch.query.dictation}`;
  Object.assign(byId("queue-open"), { href: `#/${place}`, hidden: !tally.done });
  const inOrder = [...files].sort((one, other) => (other.state === "failed") - (one.state === "failed"));
  inOrder.forEach(describe);
  const rows = inOrder.map((each) => each.row);
  const list = byId("files");
  if (rows.length !== list.children.length || rows.some((row, place) => row !== list.children[place])) {
    list.replaceChildren(...rows);
  }
}

const canBeRetried = (each) => each.state === "failed" && !each.scan && each.file;

function describe(entry) {
  const wanted = `${entry.state} ${document.documentElement.lang}`;
  if (entry.shown === wanted) return;
  entry.shown = wanted;
  entry.row ??= element("li", { className: "card" });
  const name = element("strong", {}, element("bdi", {}, entry.name));
  const about =
    entry.state === "done"
      ? element("a", { href: `#/scans/${entry.scan}` }, name)
      : element("div", {}, name, ...(entry.state === "failed" ? explained(entry.error) : []));
  const badge = element("span", { className: `badge ${entry.state}` }, say(`queue.${entry.state}`));
  entry.row.replaceChildren(about, badge);
}

byId("queue-retry").onclick = () => {
  for (const entry of queue.files.filter(canBeRetried)) change(entry, { state: "queued" });
  if (!queue.isSending) sendAll();
};
addEventListener("beforeunload", (event) => queue.isSending && event.preventDefault());
