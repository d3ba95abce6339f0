// Working with no signal. An entry is kept on the device first, and let go only once it is saved.

import { clearCopies, outdateCopies, renewCopies } from "./copies.js";
import { entryFrom, moveToToday, renew, setAsideUnits } from "./forms.js";
import { moment, show } from "./list.js";
import { open, send } from "./sending.js";
import { keep, kept } from "./store.js";

const WAIT_SECONDS = { watched: 8, unwatched: 60, between: 15 };
const { owner, copiedAt, answersPost } = document.body.dataset;
const ownEntries = async () => (await kept()).filter((entry) => entry.owner === owner);
const forms = document.querySelectorAll("form[data-outbox]");
const shownAt = new Date(copiedAt ?? Date.now());

// One at a time, so that entries arrive in the order in which they were made.
let turn = Promise.resolve();
const inTurn = (step) => (turn = turn.then(step, step));

async function submit(form, submitter) {
  moveToToday(form, shownAt);
  const entry = entryFrom(form, submitter);
  try {
    await keep(entry);
  } catch {
    // This browser stores nothing, or has no room.
    return open(entry);
  }
  navigator.storage?.persist?.();
  const isNext = (await ownEntries()).every(
    (other) => other.nonce === entry.nonce || other.state === "refused",
  );
  const verdict = isNext ? await inTurn(() => send(entry, WAIT_SECONDS.watched)) : {};
  if (verdict.outbox === "refused") return open(entry);
  if (verdict.outbox === "saved") {
    outdateCopies(entry.fleet);
    return location.assign(verdict.next);
  }
  if (answersPost !== undefined) return location.assign("/due/");
  form.reset();
  renew(form);
  form.removeAttribute("aria-busy");
  (await show()).focus();
  sendWaiting();
}

let isQueued = false;

// A pass that is under way may have just missed the signal, so one more can wait behind it.
async function sendWaiting() {
  if (isQueued) return;
  isQueued = true;
  await inTurn(async () => {
    isQueued = false;
    for (const entry of await ownEntries()) {
      if (entry.state === "refused") continue;
      const { outbox } = await send(entry, WAIT_SECONDS.unwatched);
      if (outbox === "saved") tellSaved(entry);
      else if (outbox !== "refused") break;
    }
  });
  await show();
}

// The page is not loaded again, since something else may be half typed on it.
function tellSaved(entry) {
  const notice = Object.assign(document.createElement("p"), { className: "notice good" });
  notice.setAttribute("role", "status");
  notice.textContent = `Sent and saved: ${entry.what}.`;
  document.getElementById("outbox").before(notice);
  outdateCopies(entry.fleet);
  renewCopies().catch(() => {});
}

async function signOut(form) {
  const { length } = await ownEntries().catch(() => []);
  const unsent = length === 1 ? "1 entry is" : `${length} entries are`;
  const warning =
    `${unsent} not saved yet. Until you sign in on this device again, nothing is sent. Sign out?`;
  if (length && !confirm(warning)) return form.removeAttribute("aria-busy");
  await clearCopies();
  form.submit();
}

addEventListener("submit", (event) => {
  const form = event.target;
  const handle = form.matches("[data-outbox]") ? submit : form.matches("[data-sign-out]") && signOut;
  if (!handle || event.defaultPrevented) return;
  event.preventDefault();
  handle(form, event.submitter);
});

for (const form of forms) {
  if (answersPost === undefined) renew(form);
  moveToToday(form, shownAt);
  addEventListener("outbox", (event) => setAsideUnits(form, event.detail));
}
if (copiedAt) {
  const notice = document.getElementById("copy-notice");
  notice.textContent = `The site could not be reached. This page is as it was on ${moment(copiedAt)}.`;
  notice.hidden = false;
}
addEventListener("online", sendWaiting);
setInterval(sendWaiting, WAIT_SECONDS.between * 1000);
show().then(sendWaiting, () => {});
// An error page does not know who is signed in.
if (owner !== undefined && !copiedAt) renewCopies().catch(() => {});
if (owner) navigator.serviceWorker?.register("/worker.js");
