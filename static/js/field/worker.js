// Opens the copies that copies.js keeps, when the server is out of reach, slow or failing.

const CACHE = { cacheName: "fleetcadence-copies", ignoreVary: true };
const PATIENCE_MILLISECONDS = 4000;
// A page that came from a copy does not wait again for each of its styles and scripts.
let usesCopies = false;

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));

addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  if (request.mode === "navigate") event.respondWith(page(request));
  else if (request.destination && new URL(request.url).pathname.startsWith("/static/")) {
    event.respondWith(asset(request));
  }
});

async function page(request) {
  const isHome = new URL(request.url).pathname === "/";
  const copy = await caches.match(isHome ? "/due/" : request.url, CACHE);
  const live = fetch(request).catch(() => null);
  const tooSlow = new Promise((resolve) => copy && setTimeout(resolve, PATIENCE_MILLISECONDS));
  const response = await Promise.race([live, tooSlow]);
  usesCopies = !response || Boolean(copy && response.status >= 500);
  if (!usesCopies) return response;
  return copy ?? (await caches.match("/offline/", CACHE)) ?? Response.error();
}

async function asset(request) {
  const copy = await caches.match(request.url, CACHE);
  if (copy && usesCopies) return copy;
  return fetch(request).catch(() => copy ?? Response.error());
}
