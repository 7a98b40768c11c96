// Changes on their way to the scanner. A draft outlives its view and a lost connection, and never overwrites
// what someone else has saved: the two are merged, and where they clash the person chooses.

import { failure, get } from "./api.js";
import { byId, complain, setText } from "./dom.js";
import { say } from "./language.js";

const RETRY_MILLISECONDS = 2000;
const GONE = ["not_found", "no_such_form"];

const kept = new Map(); // by path: the drafts that hold something which the scanner does not

export const keptDraft = (path) => kept.get(path);

/**
 * A subclass gives:
 *   isDirty                whether there is anything to send
 *   send()                 sends some of it, with If-Match
 *   merge(theirs, winner)  takes the scanner's version in. With no winner, "mine" or "theirs", it gives any
 *                          clashes as { name, mine, theirs } and changes nothing
 */
export class Draft {
  progress = ""; // "saving", "saved" or "unsaved"
  clash = null;
  onChange = () => {};
  #turn = Promise.resolve();
  #timer;

  constructor(path, remote) {
    Object.assign(this, { path, remote });
  }

  /** Whether it holds something that cannot be sent as it is. */
  get isUnfinished() {
    return false;
  }

  saveIn(milliseconds) {
    kept.set(this.path, this);
    if (this.progress !== "unsaved") this.progress = "saving";
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), milliseconds);
    this.onChange();
  }

  /** Resolves to whether all is saved. */
  save() {
    clearTimeout(this.#timer);
    return this.#inTurn(() => this.#sendAll());
  }

  /** Take in what others have saved. */
  catchUp() {
    const take = (theirs) => theirs.etag !== this.remote.etag && this.#take(theirs);
    return this.#inTurn(() => get(this.path).then(take, () => {}));
  }

  choose(winner) {
    this.#take(this.clash.theirs, winner);
    return this.save();
  }

  #inTurn(work) {
    return (this.#turn = this.#turn.then(work, work));
  }

  #take(theirs, winner) {
    const clashes = this.merge(theirs, winner);
    this.clash = clashes.length ? { theirs, clashes } : null;
    if (!this.clash) this.remote = theirs;
    showClash();
    this.onChange();
  }

  async #sendAll() {
    let isGone = false;
    try {
      if (this.clash) this.#take(this.clash.theirs); // The person may have changed their own side.
      while (this.isDirty && !this.clash) {
        await this.send().catch(async (error) => {
          if (error.code !== "changed") throw error;
          this.#take(await get(this.path));
        });
      }
    } catch (error) {
      if (this.progress !== "unsaved") complain(error);
      isGone = GONE.includes(error.code);
      if (!isGone) this.#timer = setTimeout(() => this.save(), RETRY_MILLISECONDS);
    }
    if (this.progress) this.progress = this.isDirty ? "unsaved" : "saved";
    if (isGone || !(this.isDirty || this.isUnfinished)) kept.delete(this.path);
    this.onChange();
    return !this.isDirty;
  }
}

/** Resolves to whether all is saved. */
export const saveAll = async () =>
  (await Promise.all([...kept.values()].map((draft) => draft.save()))).every(Boolean);

/** Before anything that would go out without the last corrections. */
export async function mustBeSaved() {
  if (!(await saveAll())) throw failure("unsaved");
}

/** Not a dialog, for someone who is typing would press its buttons unawares. */
export function showClash() {
  const draft = [...kept.values()].find((each) => each.clash);
  byId("clash").hidden = !draft;
  const line = ({ name, mine, theirs }) =>
    (name ? `\u2068${name}\u2069: ` : "") + say("clash.versions", { mine, theirs });
  setText(byId("clashes"), draft?.clash.clashes.map(line).join("\n") ?? "");
  for (const button of byId("clash").querySelectorAll("button"))
    button.onclick = () => draft.choose(button.value);
}

addEventListener("beforeunload", (event) => {
  document.activeElement?.blur(); // A value that is still being typed then counts too.
  if (kept.size) event.preventDefault();
});
