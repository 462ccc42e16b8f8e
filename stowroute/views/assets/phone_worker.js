// Keeps the last page of one driver's link, so that it can be reloaded with no signal.
"use strict";
const PAGE = registration.scope, PATIENCE_MS = 4000;

async function fetchAndKeep(address) {
  const response = await fetch(address, { cache: "no-cache" }), link = response.headers.get("Stowroute-Link");
  if (link === "valid") {
    const cache = await caches.open(PAGE), old = await cache.match(PAGE);
    if (old?.headers.get("ETag") !== response.headers.get("ETag")) await cache.put(PAGE, response.clone());
  } else if (link === "revoked") {
    await caches.delete(PAGE);
    await registration.unregister();
  }
  return response;
}

// A weak signal is worse than none, so the kept page does not wait long. It then asks for itself again.
async function open(fresh) {
  const old = await caches.match(PAGE, { cacheName: PAGE });
  if (!old) return fresh;
  const ours = fresh.then(response => (response.headers.has("Stowroute-Link") ? response : old), () => old);
  return Promise.race([ours, new Promise(done => setTimeout(done, PATIENCE_MS, old))]);
}

addEventListener("install", event => {
  event.waitUntil(skipWaiting());
});

addEventListener("activate", event => {
  const keepOpenPage = ([page]) => page && fetchAndKeep(page.url);
  event.waitUntil(clients.claim().then(() => clients.matchAll()).then(keepOpenPage).catch(() => {}));
});

addEventListener("fetch", event => {
  const { url, method, mode } = event.request;
  if (method !== "GET" || url.split(/[?#]/)[0] !== PAGE) return;
  const fresh = fetchAndKeep(url);
  event.respondWith(mode === "navigate" ? open(fresh) : fresh);
});
