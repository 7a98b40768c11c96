// The document in view, which the result view and its dialogs share.

import { get } from "./api.js";
import { saveAll } from "./drafts.js";

/** `place` is that of its open page, counted from 0. */
export const shown = { document: null, place: 0, page: null };

export const pathOfPage = (page) => `scans/${page.scan}/pages/${page.page}`;

/** The document as it is now, with the last keystrokes saved. */
export async function current() {
  const { id } = shown.document;
  await saveAll();
  const latest = await get(`documents/${id}`);
  if (shown.document?.id === id) shown.document = latest;
  return latest;
}
