// Undo and redo, for anything whose states are never changed in place.

const MOST_STEPS = 200;

export class History {
  past = [];
  future = [];

  constructor(present) {
    this.present = present;
  }

  /** An edit that `continues` the last one, as the next letter of a word does, is undone with it. */
  record(state, continues = false) {
    if (!continues || !this.past.length || this.future.length)
      this.past = [...this.past, this.present].slice(-MOST_STEPS);
    [this.present, this.future] = [state, []];
  }

  undo() {
    this.#step(this.past, this.future);
  }

  redo() {
    this.#step(this.future, this.past);
  }

  /** Put someone else's change into every state, so that undo takes back only one's own. */
  rebase(change) {
    [this.past, this.future] = [this.past.map(change), this.future.map(change)];
  }

  #step(from, to) {
    if (!from.length) return;
    to.push(this.present);
    this.present = from.pop();
  }
}

/** "undo", "redo" or nothing. An Arabic keyboard has no Z or Y, so there it goes by the key's place. */
export function historyKey({ ctrlKey, metaKey, altKey, shiftKey, key, code }) {
  if (!(ctrlKey || metaKey) || altKey) return null;
  const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : code.replace("Key", "");
  return { Z: shiftKey ? "redo" : "undo", Y: "redo" }[letter];
}
