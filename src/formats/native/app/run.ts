import type { Guest } from '../../../sandbox/guest/guest.ts';
import type { ProvidedModules } from '../../../sandbox/guest/modules.ts';
import { showPage } from '../../../sandbox/guest/page.ts';
import { replaceParent } from '../../../sandbox/guest/parent.ts';
import { createShell } from '../../odd/app-messages.ts';
import { withAppRoutes } from '../../odd/app-routes.ts';

/** Makes an ODD app's page the frame's document, and emulates the server and the shell that it expects. */
export async function runApp(guest: Guest, provided: ProvidedModules): Promise<void> {
  window.fetch = withAppRoutes(window.fetch.bind(window), guest);
  const post = replaceParent(createShell(guest, (message) => post(message)));
  Object.assign(window, { deskshop: { ctx: guest.ctx } });
  await showPage(guest, guest.view?.entry ?? guest.manifest.entry, { provided });
}
