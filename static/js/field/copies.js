// Copies of this month's pages, which worker.js opens when the server cannot be reached.
//
// A link marked `data-offline` is followed and kept. A copy can also answer for other addresses,
// whatever their query, by listing their paths in any `data-stands-in-for`.

import { read, remove, write } from "./storage.js";

const CACHE = "fleetcadence-copies";
const FRESH_MILLISECONDS = 10 * 60 * 1000;
const STAND_INS = new URL("/offline/stand-ins", location).href;
const { owner } = document.body.dataset;

export async function clearCopies() {
  remove("copies");
  await window.caches?.delete(CACHE);
}

// The next page renews the copies whose paths start like this.
export function outdateCopies(prefix) {
  const last = read("copies");
  if (last) write("copies", { ...last, outdated: [...last.outdated, prefix] });
}

export async function renewCopies() {
  let last = read("copies");
  if (last?.owner !== owner) {
    await clearCopies();
    last = { owner, at: 0, outdated: [] };
  }
  const isOld = Math.abs(Date.now() - last.at) > FRESH_MILLISECONDS;
  if (!owner || !window.caches || !navigator.onLine || !(isOld || last.outdated.length)) return;
  write("copies", last);

  const cache = await caches.open(CACHE);
  const assets = new Set();
  const standIns = {};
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
    standIns[url] = [page, ...[...page.querySelectorAll("template")].map(({ content }) => content)]
      .flatMap((root) => [...root.querySelectorAll("[data-stands-in-for]")])
      .flatMap(({ dataset }) => dataset.standsInFor.split(" "));
    for (const asset of page.querySelectorAll("[src^='/static/'], link[href^='/static/']")) {
      assets.add(new URL(asset.getAttribute("src") ?? asset.getAttribute("href"), url).href);
    }
  }
  await addImports(assets);
  await cache.addAll([...assets]);
  await cache.put(STAND_INS, new Response(JSON.stringify(standIns)));
  for (const request of await cache.keys()) {
    if (!pages.has(request.url) && !assets.has(request.url) && request.url !== STAND_INS) await cache.delete(request);
  }
  // Unless they signed out meanwhile.
  if (read("copies")) write("copies", { owner, at: isOld ? Date.now() : last.at, outdated: [] });
}

// A page names only its first module.
async function addImports(assets) {
  for (const url of assets) {
    if (!url.endsWith(".js")) continue;
    const script = await (await fetch(url)).text();
    for (const [, name] of script.matchAll(/^import .*"(.+)";$/gm)) assets.add(new URL(name, url).href);
  }
}

const fetchCopy = (url) => fetch(url, { headers: { "Offline-Copy": "1" } });
