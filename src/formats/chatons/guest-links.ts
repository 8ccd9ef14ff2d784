import type { Guest } from '../../sandbox/guest/guest.ts';
import type { FullscreenContract } from '../../services/fullscreen/contract.ts';
import type { SelfContract } from '../../services/self/contract.ts';
import { type Deeplink, type Extra, toViewName } from './extra.ts';

/** A link waits in storage, which all views share, until its view has loaded. */
const PENDING_LINK_KEY = 'deeplink';
const LINK_EVENT = 'deskshop:deeplink';

/** Shows a main view, and hands it the link if that has a target. */
export async function openView(guest: Guest, link: Deeplink): Promise<void> {
  const { storage } = guest.ctx;
  const { windowViewId } = guest.manifest.extra as Extra;
  if (link.target) storage.set(PENDING_LINK_KEY, link);
  dispatchEvent(new Event(LINK_EVENT));
  try {
    if (link.viewId === windowViewId) await guest.channel<SelfContract>('self').call('show');
    else
      await guest.channel<FullscreenContract>('fullscreen').call('open', { view: toViewName(link.viewId) });
  } catch (error) {
    storage.remove(PENDING_LINK_KEY);
    throw error;
  }
}

/** Passes the page each link that is meant for it. */
export function receiveLinks(guest: Guest, post: (message: unknown) => void): void {
  const { storage } = guest.ctx;
  const { windowViewId } = guest.manifest.extra as Extra;
  function deliverPendingLink(): void {
    const link = storage.get<Deeplink>(PENDING_LINK_KEY);
    if (!link || (guest.view ? guest.view.name !== toViewName(link.viewId) : link.viewId !== windowViewId))
      return;
    storage.remove(PENDING_LINK_KEY);
    post({ type: 'chaton.extension.deeplink', payload: link });
  }
  guest.local.on('storageChanged', deliverPendingLink);
  addEventListener(LINK_EVENT, deliverPendingLink);
  deliverPendingLink();
}
