// A form's fields as they are being drawn: their history, and how they are saved.
// A field that the scanner refuses is unfinished. It stays here, and a stand-in is saved with the others.

import { call } from "./api.js";
import { Draft } from "./drafts.js";
import { History } from "./history.js";
import { say } from "./language.js";

const PAUSE_MILLISECONDS = 500;
const CONTENT = ["kind", "choices", "length", "answer"];
const KEYS = ["name", "box", ...CONTENT];

const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const isSameField = (one, other) => KEYS.every((key) => isSame(one[key], other[key]));
const fieldsOf = (form) => form.fields.map((field) => ({ id: field.name, ...field }));
const find = (fields, id) => fields.find((field) => field.id === id);
const picked = (field, keys) => Object.fromEntries(keys.map((key) => [key, field[key]]));

export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

export class FormDraft extends Draft {
  unfinished = new Map(); // by id: { error, standIn }
  #sent; // the fields that the scanner has, as they were typed
  #lastEdit = null;

  constructor(path, form) {
    super(path, form);
    this.#sent = fieldsOf(form);
    this.history = new History(this.#sent);
  }

  get fields() {
    return this.history.present;
  }

  get isDirty() {
    return !isSame(this.#sendable(), this.#sent);
  }

  get isUnfinished() {
    return this.unfinished.size > 0;
  }

  /** Edits with the same `label`, one after another, are undone together. */
  edit(fields, label = null) {
    this.history.record(fields, label !== null && label === this.#lastEdit);
    this.#changed(label);
  }

  /** `way` is "undo" or "redo". */
  step(way) {
    this.history[way]();
    this.#changed(null);
  }

  async send() {
    const [edited, fields] = [this.fields, this.#sendable()];
    try {
      this.remote = await call("PUT", this.path, { fields }, { etag: this.remote.etag });
      this.#sent = fields;
    } catch (error) {
      if (error.field === undefined) throw error;
      if (edited === this.fields) this.#setAside(fields, error);
    }
  }

  merge(form, winner) {
    const [base, theirs] = [fieldsOf(this.remote), fieldsOf(form)];
    const { fields, clashes } = mergedFields(this.fields, this.#sent, base, theirs, winner);
    if (clashes.length && !winner) return clashes;
    this.history.rebase((state) => mergedFields(state, this.#sent, base, theirs, "theirs").fields);
    [this.history.present, this.#sent] = [fields, theirs];
    return [];
  }

  #changed(label) {
    this.#lastEdit = label;
    this.unfinished.clear(); // Mending one field may have mended another, if they had the same name.
    this.saveIn(PAUSE_MILLISECONDS);
  }

  #sendable() {
    const sendable = (field) =>
      this.unfinished.has(field.id) ? this.unfinished.get(field.id).standIn : field;
    return this.fields.map(sendable).filter(Boolean);
  }

  /** Only the bad part goes back to how it was last saved, or if that does not help, the whole field. */
  #setAside(fields, error) {
    let field = fields[error.field];
    const savedAs = ({ id }) => find(this.#sent, id);
    if (error.reason === "name_taken" && savedAs(field)?.name === field.name)
      field = fields.slice(0, error.field).findLast((each) => savedAs(each)?.name !== each.name) ?? field;
    const plain = savedAs(field) ?? { name: `${say("field")} ${field.id}`, kind: "text", box: field.box };
    const standIn = { ...field, ...picked(plain, error.reason.startsWith("name") ? ["name"] : CONTENT) };
    const fallBack = savedAs(field) && !isSameField(field, savedAs(field)) ? savedAs(field) : null;
    this.unfinished.set(field.id, {
      error: this.unfinished.get(field.id)?.error ?? error,
      standIn: isSameField(standIn, field) ? fallBack : standIn,
    });
  }
}

/** `sent` and `base` are the same fields: as they were typed here, and as the scanner gave them back. */
function mergedFields(mine, sent, base, theirs, winner) {
  const clashes = [];
  const settle = (name, own, other) => {
    clashes.push({ name, mine: String(own ?? "—"), theirs: String(other ?? "—") });
    return winner === "theirs";
  };
  const fields = [...new Set([...theirs, ...mine].map((field) => field.id))].map((id) => {
    const [own, typed, was, other] = [mine, sent, base, theirs].map((each) => find(each, id));
    if (!(own && other)) {
      const [kept, before] = own ? [own, typed] : [other, was];
      if (!before) return kept; // One of us added it.
      if (isSameField(kept, before)) return null; // One removed it, and the other left it alone.
      return settle(kept.name, own?.name, other?.name) ? other : own;
    }
    const merged = { ...other };
    for (const key of KEYS.filter((each) => !isSame(own[each], typed?.[each]))) {
      const doesClash = !isSame(other[key], was?.[key]) && !isSame(other[key], own[key]);
      if (!doesClash || !settle(own.name, own[key], other[key])) merged[key] = own[key];
    }
    return merged;
  });
  return { fields: fields.filter(Boolean), clashes };
}
