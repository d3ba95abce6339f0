// Turning a form marked `data-outbox` into an entry that can wait.

const { owner, ownerName } = document.body.dataset;
const OUTCOMES = { failed: "failed", passed: "passed", skipped: "not inspected" };

const monthName = (month) =>
  new Date(`${month}-15T12:00`).toLocaleString("en-GB", { month: "long", year: "numeric" });
// Sweden writes dates as a date field does.
const dayAt = (form, when) => when.toLocaleDateString("sv-SE", { timeZone: form.dataset.zone });

function describe(form, fields) {
  if (fields.has("inspected")) {
    const failed = fields.get("failed") ? `, ${fields.get("failed")} failed` : "";
    const counts = `${fields.get("inspected")} inspected${failed}`;
    return `${form.dataset.outbox}, ${monthName(fields.get("month"))}: ${counts}`;
  }
  const marks = [...fields].filter(([name]) => name.startsWith("outcome"));
  const counts = Object.entries(OUTCOMES).flatMap(([outcome, word]) => {
    const { length } = marks.filter(([, value]) => value === outcome);
    return length ? [`${length} ${word}`] : [];
  });
  if (fields.has("rest")) counts.push("the rest passed");
  return `${form.dataset.outbox}: ${counts.join(", ") || "nothing marked"}`;
}

export function entryFrom(form, submitter) {
  const fields = new URLSearchParams(new FormData(form, submitter));
  // One that comes back with a question or an error keeps the moment at which it was first made.
  if (!fields.get("made_at")) fields.set("made_at", new Date().toISOString());
  return {
    nonce: fields.get("nonce"),
    url: new URL(form.getAttribute("action") ?? "", location).href,
    fleet: form.dataset.fleet,
    body: fields.toString(),
    what: describe(form, fields),
    madeAt: fields.get("made_at"),
    owner,
    ownerName,
    state: "waiting",
    why: "",
  };
}

// A copy of a page opens many times, and each time is another entry.
export function renew(form) {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  form.elements.nonce.value = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

// A page from an earlier day offers today's date, unless the person has chosen another.
export function moveToToday(form, shownAt) {
  const { date } = form.elements;
  const today = date && dayAt(form, new Date());
  if (date && date.value === date.defaultValue && today > dayAt(form, shownAt)) {
    date.value = date.defaultValue = today;
  }
}

// A unit whose result waits on this device is not marked again, nor passed with "the rest".
export function setAsideUnits(form, entries) {
  const { covered } = form.elements;
  if (!covered) return;
  const waiting = new Set();
  for (const fields of entries.map((entry) => new URLSearchParams(entry.body))) {
    if (fields.has("rest")) fields.get("covered").split(" ").forEach((id) => waiting.add(id));
    for (const [name, outcome] of fields) {
      if (outcome && name.startsWith("outcome-")) waiting.add(name.slice("outcome-".length));
    }
  }
  for (const id of waiting) {
    const line = form.elements[`outcome-${id}`]?.[0].closest("fieldset");
    if (line) line.disabled = line.hidden = true;
  }
  const open = covered.value.split(" ").filter((id) => id && !waiting.has(id));
  covered.value = open.join(" ");
  for (const count of form.querySelectorAll("[data-covered]")) count.textContent = open.length;
}
