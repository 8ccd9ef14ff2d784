type Toast = (text: string, options?: { duration?: number; action?: { label: string; run(): void } }) => void;

const UPDATE_CHECK_INTERVAL_MS = 3_600_000;
const UPDATE_TOAST_MS = 30_000;

/** Makes the site installable and able to start offline, and notifies the user when a new release is ready. */
export function enableOffline(toast: Toast): void {
  // The link is added late because the browser fetches and decodes the app's icons as soon as it sees it.
  document.head.append(
    Object.assign(document.createElement('link'), { rel: 'manifest', href: 'app.webmanifest' }),
  );
  // Without a service worker, as on a plain-HTTP origin, the desktop still works but needs the network.
  registerServiceWorker(toast).catch(() => {});
}

async function registerServiceWorker(toast: Toast): Promise<void> {
  const workers = navigator.serviceWorker;
  const runningRelease = document.querySelector<HTMLMetaElement>('meta[name="deskshop-release"]')?.content;
  workers.onmessage = ({ data }) => {
    if (data.release === runningRelease) return;
    const action = { label: 'Reload', run: () => location.reload() };
    toast('A new version of Deskshop is ready.', { duration: UPDATE_TOAST_MS, action });
  };
  const registration = await workers.register('service-worker.js', { updateViaCache: 'none' });
  // A desktop may stay open for weeks, and browsers check for a release only when a page loads.
  let lastCheckedAt = Date.now();
  document.addEventListener('visibilitychange', () => {
    if (document.hidden || Date.now() - lastCheckedAt < UPDATE_CHECK_INTERVAL_MS) return;
    lastCheckedAt = Date.now();
    registration.update().catch(() => {});
  });
}
