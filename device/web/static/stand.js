// What becomes of a sheet that the stand scans by itself. It never takes a document's place unasked.

import { call, get, scanner } from "./api.js";
import { losses } from "./documents.js";
import { byId, guarded, isInProgress, setText } from "./dom.js";
import { saveAll } from "./drafts.js";
import { say } from "./language.js";
import { endVisit } from "./visit.js";

const dialog = byId("new-sheet");
// `isFollowing`: the last sheet opened by itself, and nobody has touched the page since.
const stand = { newest: null, isFollowing: false };

const open = (scan) => (location.hash = `#/scans/${scan.id}`);

/** `view` is the name of the one in sight, and `id` the scan or document in its address. */
export function followStand(view, id) {
  const { scans, status } = scanner;
  // A kiosk's sheet may have been laid down while the page was loading.
  stand.newest ??= status.kiosk && view === "capture" && !id ? 0 : (scans[0]?.id ?? 0);
  if (isInProgress() || dialog.open) return; // The newest scan may be one that this page has asked for.
  const sheet = scans.findLast(
    (scan) => scan.id > stand.newest && scan.origin === "camera" && scan.document === scan.id && !scan.dictation,
  );
  if (!sheet) return;
  const isAdding = view === "capture" && id;
  const earlier = status.kiosk && scans.findLast((scan) => scan.state === "done" && scan.id < sheet.id);
  // Until it is read, it may be only a hand on the desk.
  if ((isAdding || earlier) && ["waiting", "reading"].includes(sheet.state)) return;
  stand.newest = sheet.id;
  if (sheet.id === Number(id)) return;
  if (isAdding) guarded(join)(id, sheet);
  else if (earlier) guarded(ask)(view === "result" ? id : earlier.document, sheet);
  else if (view === "capture" || stand.isFollowing || status.kiosk) {
    open(sheet);
    stand.isFollowing = true;
  }
}

async function join(document, sheet) {
  await call("POST", `documents/${document}/pages`, { document: sheet.id });
  open(sheet);
}

async function ask(document, sheet) {
  setText(byId("new-sheet-losses"), "");
  Object.assign(dialog, { returnValue: "" }).showModal();
  byId("new-sheet-title").focus(); // not a button, which someone who is typing would press
  dialog.onclose = guarded(async () => {
    if (dialog.returnValue === "add") await join(document, sheet);
    else if (dialog.returnValue === "new") await endVisit({ keep: sheet.id });
    else await call("DELETE", `scans/${sheet.id}`);
  });
  await saveAll();
  const lost = losses(await get(`documents/${document}`));
  setText(byId("new-sheet-losses"), [say("sheet.replaces"), ...lost].join(" "));
}

for (const kind of ["pointerdown", "keydown"]) addEventListener(kind, () => (stand.isFollowing = false));
