// What was typed before Save was pressed. Each person has their own, and they outlive a sign-out.
// They are written at once, where IndexedDB might lose the last tap to the next page.

import { isLasting, keys, read, remove, write } from "./storage.js";

const { owner, ownerName } = document.body.dataset;
const keyOf = (name) => `draft ${owner} ${name}`;

export const readDraft = (name) => read(keyOf(name));
export const writeDraft = (name, draft) => write(keyOf(name), { ...draft, name, owner, ownerName });
export const dropDraft = (name) => remove(keyOf(name));
export const outlastsPage = (name) => isLasting(keyOf(name));

// A draft that says `what` it holds is listed beside the entries, and has their `url` and `body`.
export const listedDrafts = () =>
  keys()
    .filter((key) => key.startsWith("draft "))
    .sort()
    .map(read)
    .filter((draft) => draft?.what);

// A form that shows a kept entry has a draft too, under the entry's nonce.
export function keepEdits(form) {
  const name = form.elements.nonce.value;
  fill(form, readDraft(name)?.values ?? {});
  form.addEventListener("input", () => writeDraft(name, { values: valuesIn(form) }));
}

export const fieldsIn = (box) => [...box.querySelectorAll("input:not([type=hidden]), select, textarea")];
const isTick = (field) => field.type === "radio" || field.type === "checkbox";

export function valuesIn(box, { asServed = false } = {}) {
  const values = {};
  for (const field of fieldsIn(box)) {
    values[field.name] ??= "";
    if (!isTick(field)) values[field.name] = asServed ? field.defaultValue : field.value;
    else if (asServed ? field.defaultChecked : field.checked) values[field.name] = field.value;
  }
  return values;
}

export function fill(box, values) {
  const present = valuesIn(box);
  for (const field of fieldsIn(box)) {
    const value = values[field.name];
    if (value === undefined || value === present[field.name]) continue;
    if (isTick(field)) field.checked = field.value === value;
    else field.value = value;
    if (value) field.closest("details")?.setAttribute("open", "");
  }
}
