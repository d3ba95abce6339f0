// Copies of this month's pages, which worker.js opens when the server cannot be reached.

const CACHE = "fleetcadence-copies";
const FRESH_MILLISECONDS = 10 * 60 * 1000;
const MODULES = ["copies", "forms", "list", "sending", "store"];
const { owner } = document.body.dataset;

export async function clearCopies() {
  localStorage.removeItem("copies");
  await window.caches?.delete(CACHE);
}

// The next page renews the copies whose paths start like this.
export function outdateCopies(prefix) {
  const last = JSON.parse(localStorage.copies ?? "null");
  if (last) localStorage.copies = JSON.stringify({ ...last, outdated: [...last.outdated, prefix] });
}

export async function renewCopies() {
  let last = JSON.parse(localStorage.copies ?? "null");
  if (last?.owner !== owner) {
    await clearCopies();
    last = { owner, at: 0, outdated: [] };
  }
  const isOld = Math.abs(Date.now() - last.at) > FRESH_MILLISECONDS;
  if (!owner || !window.caches || !navigator.onLine || !(isOld || last.outdated.length)) return;
  localStorage.copies = JSON.stringify(last);

  const cache = await caches.open(CACHE);
  const assets = new Set(MODULES.map((name) => new URL(`${name}.js`, import.meta.url).href));
  const pages = new Set(["/due/", "/offline/"].map((path) => new URL(path, location).href));
  for (const url of pages) {
    const path = new URL(url).pathname;
    const isOutdated = !path.startsWith("/fleets/") || last.outdated.some((old) => path.startsWith(old));
    const renews = isOld || isOutdated;
    const response = (!renews && (await cache.match(url))) || (await fetchCopy(url));
    const page = new DOMParser().parseFromString(await response.clone().text(), "text/html");
    // The sign-in has ended or changed, or the server is in trouble.
    if (page.body.dataset.owner !== owner) return;
    if (response.ok && !response.redirected) await cache.put(url, response);
    for (const link of page.querySelectorAll("a[data-offline]")) {
      pages.add(new URL(link.getAttribute("href"), url).href);
    }
    for (const asset of page.querySelectorAll("[src^='/static/'], link[href^='/static/']")) {
      assets.add(new URL(asset.getAttribute("src") ?? asset.getAttribute("href"), url).href);
    }
  }
  await cache.addAll([...assets]);
  for (const request of await cache.keys()) {
    if (!pages.has(request.url) && !assets.has(request.url)) await cache.delete(request);
  }
  // Unless they signed out meanwhile.
  if (localStorage.copies) {
    localStorage.copies = JSON.stringify({ owner, at: isOld ? Date.now() : last.at, outdated: [] });
  }
}

const fetchCopy = (url) => fetch(url, { headers: { "Offline-Copy": "1" } });
