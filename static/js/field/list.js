// The list of entries and drafts on this device, at the top of every page.

import { beginCorrection } from "./correcting.js";
import { dropDraft, listedDrafts } from "./drafts.js";
import { counted, moment, part } from "./page.js";
import { open } from "./sending.js";
import { forget, kept } from "./store.js";

const { owner } = document.body.dataset;
const box = document.getElementById("outbox");
const entries = (count) => counted(count, "entry", "entries");

const MOST_UNFOLDED = 2;
const WHY = {
  waiting: "It is sent when there is a connection and this app is open.",
  "signed-out": "Your sign-in has ended. Sign in again, and it is sent.",
  refused: "Not saved:",
  held: "You began to correct it, so it is not being sent. Press Correct to finish.",
  draft: "You have not pressed Save yet.",
};

function ownRow(entry) {
  const row = box.querySelector("template").content.cloneNode(true);
  const state = entry.isHeld ? "held" : entry.state;
  part(row, "what").textContent = entry.what;
  part(row, "when").textContent = moment(entry.madeAt);
  part(row, "why").textContent = state === "refused" ? `${WHY.refused} ${entry.why}` : WHY[state];
  const opening = {
    "signed-out": { textContent: "Sign in", onclick: () => location.assign("/sign-in/") },
    refused: { onclick: () => open(entry) },
    draft: { onclick: () => location.assign(entry.url) },
  };
  Object.assign(part(row, "open"), opening[state] ?? { hidden: true });
  Object.assign(part(row, "correct"), { hidden: !entry.picture, onclick: () => beginCorrection(entry) });
  part(row, "discard").onclick = () => discard(entry);
  return row;
}

async function discard(listed) {
  const isDraft = listed.state === "draft";
  // It may have been sent since the list was drawn.
  const entry = isDraft ? listed : (await kept()).find(({ nonce }) => nonce === listed.nonce);
  const standing = entry?.unanswered
    ? "It was sent but got no answer, so the site may have saved it. Look in Records when you have a signal."
    : "It has not been saved.";
  if (entry && confirm(`Discard “${entry.what}”? ${standing}`)) {
    if (!isDraft) await forget(entry);
    dropDraft(isDraft ? entry.name : entry.nonce);
    dispatchEvent(new CustomEvent("withdrawn", { detail: entry }));
  }
  show();
}

// What another person entered is theirs to see.
function othersRow(name, count) {
  const textContent = `${entries(count)} by ${name}, waiting until they sign in here.`;
  return Object.assign(document.createElement("li"), { textContent });
}

let shown = "[]";

export async function show() {
  const stored = await kept().catch(() => null);
  // While a correction covers the page, the list stays as it was.
  if (!document.getElementById("correction").hidden) return box;
  const inHand = [...document.querySelectorAll("form[data-outbox]")].flatMap((form) => [
    form.elements.nonce.value,
    `${owner} ${form.dataset.draft}`,
  ]);
  const waiting = [...(stored ?? []), ...listedDrafts()].filter(
    (entry) => !inHand.includes(entry.nonce ?? `${entry.owner} ${entry.name}`),
  );
  // Drawing it again would move the focus, and have a screen reader repeat it.
  if ((!stored && shown !== "[]") || shown === (shown = JSON.stringify(waiting, butWhatIsUnseen))) return box;
  const own = waiting.filter((entry) => entry.owner === owner);
  const others = waiting.filter((entry) => !own.includes(entry)).map((entry) => entry.ownerName);
  box.querySelector("ul").replaceChildren(
    ...own.map(ownRow),
    ...[...new Set(others)].map((name) => othersRow(name, others.filter((n) => n === name).length)),
  );
  part(box, "heading").textContent = `${entries(waiting.length)} kept on this device, not yet saved`;
  box.hidden = !waiting.length;
  // A day's entries that only wait for a signal would push the work off the screen.
  const needsAttention = own.some((entry) => entry.isHeld || entry.state !== "waiting");
  box.querySelector("details").open = waiting.length <= MOST_UNFOLDED || needsAttention;
  dispatchEvent(new CustomEvent("outbox", { detail: waiting }));
  return box;
}

const butWhatIsUnseen = (name, value) => (["picture", "lines", "unanswered"].includes(name) ? undefined : value);
