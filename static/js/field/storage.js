// localStorage, which a browser may refuse or fill. What it will not take lasts until the page closes.

const refused = new Map();

function attempt(step, otherwise) {
  try {
    return step();
  } catch {
    return otherwise;
  }
}

export const read = (key) => refused.get(key) ?? attempt(() => JSON.parse(localStorage.getItem(key)), null);
export const keys = () => attempt(() => Object.keys(localStorage), []);
export const isLasting = (key) => !refused.has(key);

export function write(key, value) {
  refused.set(key, value);
  attempt(() => {
    localStorage.setItem(key, JSON.stringify(value));
    refused.delete(key);
  });
}

export function remove(key) {
  refused.delete(key);
  attempt(() => localStorage.removeItem(key));
}
