// The list of entries on this device, at the top of every page.

import { open } from "./sending.js";
import { forget, kept } from "./store.js";

const box = document.getElementById("outbox");
const part = (parent, name) => parent.querySelector(`[data-part=${name}]`);
const entries = (count) => (count === 1 ? "1 entry" : `${count} entries`);
export const moment = (iso) =>
  new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

const WHY = {
  waiting: "It is sent when there is a connection and this app is open.",
  "signed-out": "Your sign-in has ended. Sign in again, and it is sent.",
  refused: "Not saved:",
};

function ownRow(entry) {
  const row = box.querySelector("template").content.cloneNode(true);
  part(row, "what").textContent = entry.what;
  part(row, "when").textContent = moment(entry.madeAt);
  part(row, "why").textContent = `${WHY[entry.state]} ${entry.why}`;
  row.querySelector(".actions").hidden = entry.state === "waiting";
  if (entry.state === "signed-out") {
    part(row, "open").textContent = "Sign in";
    part(row, "open").onclick = () => location.assign("/sign-in/");
  } else {
    part(row, "open").onclick = () => open(entry);
  }
  part(row, "discard").onclick = async () => {
    if (!confirm(`Discard “${entry.what}”? It has not been saved.`)) return;
    await forget(entry);
    show();
  };
  return row;
}

// What another person entered is theirs to see.
function othersRow(name, count) {
  const textContent = `${entries(count)} by ${name}, to be sent when they sign in here.`;
  return Object.assign(document.createElement("li"), { textContent });
}

let shown = "[]";

export async function show() {
  const inHand = [...document.getElementsByName("nonce")].map((input) => input.value);
  const waiting = (await kept()).filter((entry) => !inHand.includes(entry.nonce));
  // Drawing it again would move the focus, and have a screen reader repeat it.
  if (shown === (shown = JSON.stringify(waiting))) return box;
  const own = waiting.filter((entry) => entry.owner === document.body.dataset.owner);
  const others = waiting.filter((entry) => !own.includes(entry)).map((entry) => entry.ownerName);
  box.querySelector("ul").replaceChildren(
    ...own.map(ownRow),
    ...[...new Set(others)].map((name) => othersRow(name, others.filter((n) => n === name).length)),
  );
  part(box, "heading").textContent = `${entries(waiting.length)} kept on this device, not yet saved`;
  box.hidden = !waiting.length;
  dispatchEvent(new CustomEvent("outbox", { detail: own }));
  return box;
}
