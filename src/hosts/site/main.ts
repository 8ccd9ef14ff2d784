import { createApi } from '../../app/api.ts';
import { startDeskshop } from '../../app/start-desktop.tsx';
import { errorMessage } from '../../common/errors.ts';
import { createServerLink } from '../../sync/link.ts';
import { enableOffline } from './offline.ts';

/** Checking for a release and caching it are delayed, so that they do not slow down the widgets' start. */
const OFFLINE_SETUP_DELAY_MS = 2000;

const starting = startDeskshop(document.body, {
  catalogs: ['catalog/v1/'],
  frameUrl: 'assets/frame.html',
  restrictFrames: true,
  safe: new URLSearchParams(location.search).has('safe'),
  createServerLink: document.querySelector('meta[name="deskshop-server"]') ? createServerLink : undefined,
});
const deskshop = createApi(starting);
Object.assign(window, { deskshop });
deskshop.ready.then(() => setTimeout(enableOffline, OFFLINE_SETUP_DELAY_MS, deskshop.toast), showFailure);

function showFailure(error: unknown): void {
  document.body.textContent = `Deskshop could not start: ${errorMessage(error)}`;
}
