import { createApi } from '../../app/api.ts';
import { startDeskshop } from '../../app/start-desktop.tsx';
import { errorMessage } from '../../common/errors.ts';
import { goOffline } from './offline.ts';

/** Looking for a release, and caching it, waits until the widgets have had their start. */
const OFFLINE_AFTER_MS = 2000;

const opening = startDeskshop(document.body, {
  catalogs: ['catalog/v1/'],
  frameUrl: 'assets/frame.html',
  restrictFrames: true,
  safe: new URLSearchParams(location.search).has('safe'),
});
const deskshop = createApi(opening);
Object.assign(window, { deskshop });
deskshop.ready.then(() => setTimeout(goOffline, OFFLINE_AFTER_MS, deskshop.toast), showFailure);

function showFailure(error: unknown): void {
  document.body.textContent = `Deskshop could not start: ${errorMessage(error)}`;
}
