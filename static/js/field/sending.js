// Posting an entry. inspections/offline/outbox.py gives the verdict.

import { dropDraft } from "./drafts.js";
import { forget, update } from "./store.js";

const NO_VERDICT = { outbox: "waiting" };
// Where a page says why it saved nothing, the most exact first.
const REASONS = [".error", "[data-question]", "form [role=alert] p", ".empty :is(h1, p)", "h1"];

// Signing in changes the token, so the one in a kept form may be out of date.
function fieldsOf(entry) {
  const fields = new URLSearchParams(entry.body);
  fields.set("csrfmiddlewaretoken", document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? "");
  return fields;
}

function reasonIn(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const found = REASONS.map((where) => [...page.querySelectorAll(`main ${where}`)]).find((parts) => parts.length);
  return (found ?? []).map((part) => part.textContent.trim().replace(/[^.?!”]$/, "$&.")).join(" ");
}

export async function post(entry, seconds) {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), seconds * 1000);
  try {
    const request = { method: "POST", body: fieldsOf(entry), headers: { Outbox: "1" } };
    const verdict = await (await fetch(entry.url, { ...request, signal: patience.signal })).json();
    return { ...NO_VERDICT, ...verdict };
  } catch {
    // No signal, a server that is down, or a network's own sign-in page: it is sent again later.
    return NO_VERDICT;
  } finally {
    clearTimeout(timer);
  }
}

// Posts a kept entry, unless it has been discarded or is being corrected. An `unanswered` one may
// have been saved for all that the device knows.
export async function send(entry, seconds) {
  if (!navigator.onLine) return NO_VERDICT;
  const before = await update(entry, (stored) => !stored.isHeld && { unanswered: true });
  if (!before || before.isHeld) return { outbox: "withdrawn" };
  const verdict = await post(entry, seconds);
  const { outbox: state, page } = verdict;
  const unanswered = state === "waiting" || (state === "signed-out" && before.unanswered);
  const why = page ? reasonIn(page) : "";
  if (state === "saved") dropDraft(entry.nonce);
  // If this fails, the entry is only sent again, and a repeat saves once.
  await (state === "saved" ? forget(entry) : update(entry, () => ({ state, why, unanswered }))).catch(() => {});
  return verdict;
}

// Posts it as a page, so that the server shows its question or its error beside what was typed.
export function open(entry) {
  const form = Object.assign(document.createElement("form"), { method: "post", action: entry.url });
  for (const [name, value] of fieldsOf(entry)) {
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  document.body.append(form);
  HTMLFormElement.prototype.submit.call(form);
}
