// Entries that the server has not yet saved, by their nonce. They outlive a sign-out.

const OPEN_MILLISECONDS = 3000;

const connect = () =>
  new Promise((resolve, reject) => {
    const request = indexedDB.open("fleetcadence", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("outbox", { keyPath: "nonce" });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
    setTimeout(() => reject(new Error("IndexedDB did not open.")), OPEN_MILLISECONDS);
  });

// Settles only once the change is on the disk. No connection is kept for later, because a browser
// may close it at any time, as iOS does in the background.
async function attempt(mode, step) {
  const database = await connect();
  try {
    const transaction = database.transaction("outbox", mode, { durability: "strict" });
    const request = step(transaction.objectStore("outbox"));
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  } finally {
    database.close();
  }
}

const transact = (mode, step) => attempt(mode, step).catch(() => attempt(mode, step));

export const keep = (entry, insteadOf) =>
  transact("readwrite", (store) => {
    if (insteadOf) store.delete(insteadOf.nonce);
    return store.put(entry);
  });
export const forget = (entry) => transact("readwrite", (store) => store.delete(entry.nonce));

export async function kept() {
  const entries = await transact("readonly", (store) => store.getAll());
  return entries.sort((one, other) => one.madeAt.localeCompare(other.madeAt));
}

// Gives the entry as it was before, or nothing if it has been sent, discarded or replaced meanwhile.
export async function update(entry, changesTo) {
  const stored = await transact("readwrite", (store) => {
    const request = store.get(entry.nonce);
    request.onsuccess = () => {
      if (request.result?.body === entry.body) store.put({ ...request.result, ...changesTo(request.result) });
    };
    return request;
  });
  return stored?.body === entry.body ? stored : undefined;
}
