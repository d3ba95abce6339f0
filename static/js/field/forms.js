// Turning a form marked `data-outbox` into an entry that can wait.

const { owner, ownerName } = document.body.dataset;

const monthName = (month) =>
  new Date(`${month}-15`).toLocaleString("en-GB", { month: "long", year: "numeric" });

function describe(form, fields) {
  if (fields.has("inspected")) {
    const failed = fields.get("failed") ? `, ${fields.get("failed")} failed` : "";
    const counts = `${fields.get("inspected")} inspected${failed}`;
    return `${form.dataset.outbox}, ${monthName(fields.get("month"))}: ${counts}`;
  }
  return form.dataset.outbox;
}

export function entryFrom(form, submitter) {
  const fields = new URLSearchParams(new FormData(form, submitter));
  // One that comes back with a question or an error keeps the moment at which it was first made.
  if (!fields.get("made_at")) fields.set("made_at", new Date().toISOString());
  return {
    nonce: fields.get("nonce"),
    url: new URL(form.getAttribute("action") ?? "", location).href,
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
