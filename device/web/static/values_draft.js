// The values of one filled-in form as they are being corrected, and how they are saved.

import { call, failure } from "./api.js";
import { complain } from "./dom.js";
import { Draft } from "./drafts.js";
import { say } from "./language.js";

const fieldIn = (page, id) => page.fields?.find((field) => field.id === id);
export const inWords = (value) => (typeof value === "boolean" ? say(`tick.${value}`) : (value ?? ""));

/** Each map is by a field's id. */
export class ValuesDraft extends Draft {
  typed = new Map(); // { value }, until the scanner has it
  refused = new Map(); // { value, error }, if it does not suit its field
  seen = new Map(); // the value that the person last saw there

  get isDirty() {
    return this.typed.size > 0;
  }

  field(id) {
    return fieldIn(this.remote, id);
  }

  confirm(id, value) {
    this.refused.delete(id);
    this.typed.set(id, { value });
    this.saveIn(0);
  }

  async send() {
    const [[id, entry]] = this.typed;
    const place = this.remote.fields.indexOf(this.field(id));
    if (place < 0 || this.field(id).value !== this.seen.get(id)) throw failure("changed");
    try {
      const { etag } = this.remote;
      this.remote = await call("PUT", `${this.path}/fields/${place}`, entry, { etag });
      this.seen.set(id, this.field(id).value);
    } catch (error) {
      if (error.code !== "bad_value") throw error;
      this.refused.set(id, { ...entry, error });
      complain(Object.assign(error, { about: this.field(id).name }));
    }
    if (this.typed.get(id) === entry) this.typed.delete(id);
  }

  merge(theirs, winner) {
    const clashes = [];
    for (const [id, { value }] of this.typed) {
      const field = fieldIn(theirs, id);
      if (!field) this.typed.delete(id);
      else if (field.value !== this.seen.get(id) && inWords(field.value) !== inWords(value)) {
        const name = `${theirs.source}, ${field.name}`;
        clashes.push({ id, name, mine: inWords(value), theirs: inWords(field.value) });
      }
    }
    if (clashes.length && !winner) return clashes;
    if (winner === "theirs") for (const { id } of clashes) this.typed.delete(id);
    for (const id of this.typed.keys()) this.seen.set(id, fieldIn(theirs, id).value);
    return [];
  }
}
