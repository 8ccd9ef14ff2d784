/** Filled in by the build: a hash of the site, and the paths of its files. */
declare const RELEASE: string;
declare const FILES: string[];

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
/** A chunk is named after its content, so a cached one is never stale. */
const CHUNK = /-[A-Z0-9]{8}\.js$/;
/** Tabs that are still open may need the chunks of the releases before this one. */
const RELEASES_KEPT = 3;
/** How long a bad connection may hold up a file that is in the cache. */
const PATIENCE = 3000;

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET' || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/, '') || 'index.html';
  if (CHUNK.test(path)) event.respondWith(caches.match(scope + path).then((kept) => kept ?? fetch(request)));
  else if (FILES.includes(path)) event.respondWith(freshOrKept(request, path));
});

/** If any file fails, nothing is cached and the release before stays in charge. */
async function install(): Promise<void> {
  const requests = FILES.map(
    (path) => new Request(addressOf(path), CHUNK.test(path) ? {} : { cache: 'no-cache' }),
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
  await Promise.all(older.slice(0, 1 - RELEASES_KEPT).map((name) => caches.delete(name)));
  await worker.clients.claim();
  for (const client of await worker.clients.matchAll()) client.postMessage({ release: RELEASE });
}

/** The network comes first, so that any reload brings the latest release. */
async function freshOrKept(request: Request, path: string): Promise<Response> {
  const fresh = fetch(request, { cache: 'no-cache' });
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE));
  const response = await Promise.race([fresh, late]).catch(() => undefined);
  if (response && response.status < 400) return response;
  return (await caches.match(addressOf(path), { cacheName: CACHE })) ?? fresh;
}

/** Some hosts redirect `index.html` to its folder, and a redirected response cannot answer a navigation. */
function addressOf(path: string): string {
  return path === 'index.html' ? scope : scope + path;
}
