// Entries that the server has not yet saved, by their nonce. They outlive a sign-out.

const opened = new Promise((resolve, reject) => {
  const request = indexedDB.open("fleetcadence", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("outbox", { keyPath: "nonce" });
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

// Settles only once the change is on the disk.
async function transact(mode, step) {
  const transaction = (await opened).transaction("outbox", mode, { durability: "strict" });
  const request = step(transaction.objectStore("outbox"));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

export const keep = (entry) => transact("readwrite", (store) => store.put(entry));
export const forget = (entry) => transact("readwrite", (store) => store.delete(entry.nonce));

export async function kept() {
  const entries = await transact("readonly", (store) => store.getAll());
  return entries.sort((one, other) => one.madeAt.localeCompare(other.madeAt));
}

// Another tab may have sent, discarded or replaced the entry meanwhile.
export const mark = (entry, state, why = "") =>
  transact("readwrite", (store) => {
    const request = store.get(entry.nonce);
    request.onsuccess = () => {
      if (request.result?.body === entry.body) store.put({ ...entry, state, why });
    };
    return request;
  });
