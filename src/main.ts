import { messageOf } from './bundle/errors.ts';
import { createDeskshop } from './index.ts';
import { goOffline } from './offline/register.ts';

const deskshop = createDeskshop(document.body, {
  catalogs: ['catalog/v1/'],
  frameUrl: 'assets/frame.html',
  restrictFrames: true,
  safe: new URLSearchParams(location.search).has('safe'),
});
Object.assign(window, { deskshop });
deskshop.ready.then(() => goOffline(deskshop.toast), showFailure);

function showFailure(error: unknown): void {
  document.body.textContent = `Deskshop could not start: ${messageOf(error)}`;
}
