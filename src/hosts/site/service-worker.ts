/** The build fills these in with a hash of the site and the paths of its files. */
declare const RELEASE: string;
declare const FILES: string[];
/** Large chunks that few desktops need, which are cached only once they have been loaded. */
declare const RARE_CHUNKS: string[];

// TypeScript cannot load the types of a service worker beside those of a page.
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void>; matchAll(): Promise<{ postMessage(message: unknown): void }[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = worker.registration;
const CACHE_PREFIX = `deskshop ${scope} `;
const CACHE = CACHE_PREFIX + RELEASE;
/** A chunk has a hash of its content in its name, so a cached chunk is never stale. */
const CHUNK = /-[A-Z0-9]{8}\.js$/i;
/** Tabs that are still open may need the chunks of the releases before this one. */
const MAX_CACHED_RELEASES = 3;
/** After this long without a response, a cached file is used instead. */
const NETWORK_TIMEOUT_MS = 3000;

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET' || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/, '') || 'index.html';
  if (CHUNK.test(path)) event.respondWith(fetchChunk(event, path));
  else if (FILES.includes(path)) event.respondWith(fetchNetworkFirst(request, path));
});

/** If any file fails, nothing is cached and the previous release stays active. */
async function install(): Promise<void> {
  const requests = FILES.map(
    (path) => new Request(toUrl(path), CHUNK.test(path) ? {} : { cache: 'no-cache' }),
  );
  try {
    await (await caches.open(CACHE)).addAll(requests);
  } catch (error) {
    await caches.delete(CACHE);
    throw error;
  }
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  await Promise.all(older.slice(0, 1 - MAX_CACHED_RELEASES).map((name) => caches.delete(name)));
  await worker.clients.claim();
  for (const client of await worker.clients.matchAll()) client.postMessage({ release: RELEASE });
}

async function fetchChunk(event: WorkerEvent, path: string): Promise<Response> {
  const response = (await caches.match(scope + path)) ?? (await fetch(event.request));
  // One from an earlier release's cache is copied too, because that cache will go.
  if (response.ok && RARE_CHUNKS.includes(path)) {
    const copy = response.clone();
    event.waitUntil(caches.open(CACHE).then((cache) => cache.put(scope + path, copy)));
  }
  return response;
}

/** The network comes first, so that any reload gets the latest release. */
async function fetchNetworkFirst(request: Request, path: string): Promise<Response> {
  const fresh = fetch(request, { cache: 'no-cache' });
  const timeout = new Promise<undefined>((resolve) => setTimeout(resolve, NETWORK_TIMEOUT_MS));
  const response = await Promise.race([fresh, timeout]).catch(() => undefined);
  if (response && response.status < 400) return response;
  return (await caches.match(toUrl(path), { cacheName: CACHE })) ?? fresh;
}

/** Some hosts redirect `index.html` to its folder, and a redirected response cannot answer a navigation. */
function toUrl(path: string): string {
  return path === 'index.html' ? scope : scope + path;
}
