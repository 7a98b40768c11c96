// The page of one filled-in form: its values, one under another.

import { scanner } from "./api.js";
import { byId, element, setText, showProgress } from "./dom.js";
import { keptDraft } from "./drafts.js";
import { fieldCell, isDoubtful, marksOf, progressOf, shapeOf } from "./fields.js";
import { say } from "./language.js";
import { ValuesDraft } from "./values_draft.js";

const open = { draft: null, shape: null };

export function openPage(path, page) {
  closePage();
  open.draft = keptDraft(path) ?? new ValuesDraft(path, page);
  open.draft.onChange = show;
  byId("filled").hidden = false;
  show();
}

export function closePage() {
  byId("filled").hidden = true;
  byId("fields").querySelector(":focus")?.blur(); // which saves what was being typed
  byId("fields").replaceChildren();
  if (open.draft) open.draft.onChange = () => {};
  Object.assign(open, { draft: null, shape: null });
}

export const catchUp = () => open.draft?.catchUp();

function show() {
  const { draft } = open;
  if (open.shape !== shapeOf(draft.remote)) {
    open.shape = shapeOf(draft.remote);
    const row = ({ id, name }) => element("li", {}, element("bdi", {}, name), fieldCell(draft, id, true));
    byId("fields").replaceChildren(...draft.remote.fields.map(row));
  }
  for (const cell of byId("fields").querySelectorAll(".field")) cell.show();
  describe();
}

export function describe() {
  if (!open.draft || !scanner.status) return;
  const page = open.draft.remote;
  const count = page.fields.filter(isDoubtful).length;
  const doubts = say(count ? "fields.doubts" : "fields.sure", { count });
  setText(byId("filled-verdict"), `${marksOf(page)} ${doubts}`);
  showProgress(byId("filled-saved"), progressOf([open.draft]));
}
