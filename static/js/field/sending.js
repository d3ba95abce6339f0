// Posting a kept entry. inspections/offline/outbox.py gives the verdict.

import { forget, mark } from "./store.js";

// Signing in changes the token, so the one in a kept form may be out of date.
function fieldsOf(entry) {
  const fields = new URLSearchParams(entry.body);
  fields.set("csrfmiddlewaretoken", document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? "");
  return fields;
}

function reasonIn(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const found = ["main .error", "main .empty :is(h1, p)", "main h1"]
    .map((selector) => [...page.querySelectorAll(selector)])
    .find((parts) => parts.length);
  return (found ?? []).map((part) => part.textContent.trim()).join(" ");
}

// Gives the verdict, whose `outbox` is "waiting" if there was none.
export async function send(entry, seconds) {
  let verdict = {};
  try {
    const request = { method: "POST", body: fieldsOf(entry), headers: { Outbox: "1" } };
    const signal = AbortSignal.timeout(seconds * 1000);
    if (navigator.onLine) verdict = await (await fetch(entry.url, { ...request, signal })).json();
  } catch {
    // No signal, a server that is down, or a network's own sign-in page: it is sent again later.
  }
  verdict.outbox ??= "waiting";
  if (verdict.outbox === "saved") await forget(entry);
  else await mark(entry, verdict.outbox, verdict.page && reasonIn(verdict.page));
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
