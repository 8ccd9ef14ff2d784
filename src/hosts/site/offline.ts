type Toast = (text: string, options?: { duration?: number; action?: { label: string; run(): void } }) => void;

/** Lets the site be installed and start offline from now on, and tells the user when a new release is ready. */
export function goOffline(toast: Toast): void {
  // The browser fetches and decodes the app's icons as soon as it sees this, which the boot can do without.
  document.head.append(
    Object.assign(document.createElement('link'), { rel: 'manifest', href: 'app.webmanifest' }),
  );
  // Without a service worker, as on a plain-http address, the desktop works as before but needs the network.
  register(toast).catch(() => {});
}

async function register(toast: Toast): Promise<void> {
  const workers = navigator.serviceWorker;
  const running = document.querySelector<HTMLMetaElement>('meta[name="deskshop-release"]')?.content;
  workers.onmessage = ({ data }) => {
    if (data.release === running) return;
    const action = { label: 'Reload', run: () => location.reload() };
    toast('A new version of Deskshop is ready.', { duration: 30_000, action });
  };
  const registration = await workers.register('service-worker.js', { updateViaCache: 'none' });
  // A desktop may stay open for weeks, and browsers look for a release only when a page loads.
  let checked = Date.now();
  document.addEventListener('visibilitychange', () => {
    if (document.hidden || Date.now() - checked < 3_600_000) return;
    checked = Date.now();
    registration.update().catch(() => {});
  });
}
