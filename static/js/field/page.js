// Small helpers for reading and writing the page.

export const part = (parent, name) => parent.querySelector(`[data-part=${name}]`);
export const counted = (count, one, many = `${one}s`) => `${count.toLocaleString("en-GB")} ${count === 1 ? one : many}`;
export const moment = (iso) =>
  new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function fromHtml(innerHTML) {
  const { content } = Object.assign(document.createElement("template"), { innerHTML });
  return document.adoptNode(content.firstElementChild);
}

export function notice(textContent, tone, role = "status") {
  const made = Object.assign(document.createElement("p"), { className: `notice ${tone}`, textContent });
  made.setAttribute("role", role);
  return made;
}

// Says in the form why it is still there.
export function warn(form, text) {
  form.querySelector("[data-warning]")?.remove();
  const warning = Object.assign(notice(text, "bad", "alert"), { tabIndex: -1 });
  Object.assign(warning.dataset, { warning: "", pageOnly: "" });
  form.prepend(warning);
  warning.focus();
}
