// Correcting an entry that waits on this device, in the form that it was typed in.

import { dropDraft, keepEdits } from "./drafts.js";
import { fromHtml, part } from "./page.js";
import { update } from "./store.js";

const box = document.getElementById("correction");
let current = null;

export const entryCorrectedIn = (form) => (box.contains(form) ? current.entry : undefined);

// The entry is held back until the correction is saved or given up, even if the app is closed.
export async function beginCorrection(listed) {
  const entry = await update(listed, () => ({ isHeld: true }));
  if (!entry || current) return dispatchEvent(new Event("outbox-changed"));
  const linked = [...document.querySelectorAll("link")].map((link) => link.href);
  for (const href of entry.picture.styles.filter((one) => !linked.includes(one))) {
    document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));
  }
  const form = fromHtml(entry.picture.html);
  form.elements.nonce.value = entry.nonce;
  keepEdits(form);
  // The page is only hidden, since something else may be half typed on it.
  const covered = [...box.parentElement.children].filter((other) => other !== box);
  current = { entry, covered };
  for (const other of covered) other.style.display = "none";
  part(box, "what").textContent = entry.what;
  part(box, "form").replaceChildren(form);
  box.hidden = false;
  box.focus();
}

export function endCorrection() {
  dropDraft(current.entry.nonce);
  for (const other of current.covered) other.style.display = "";
  current = null;
  box.hidden = true;
  part(box, "form").replaceChildren();
  document.getElementById("outbox").focus();
  dispatchEvent(new Event("outbox-changed"));
}

part(box, "cancel").onclick = async () => {
  await update(current.entry, () => ({ isHeld: false })).catch(() => {});
  if (current) endCorrection();
};
