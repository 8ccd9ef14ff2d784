import type { CoreMember, Guest } from '../sandbox/guest/guest.ts';
import type { WidgetContext } from '../sdk/context.ts';
import { createCallsContext } from './calls/guest.ts';
import { createCommandsContext } from './commands/guest.ts';
import { createEventsContext } from './events/guest.ts';
import { createFetchContext } from './fetch/guest.ts';
import { createFilesContext } from './files/guest.ts';
import { createFullscreenContext } from './fullscreen/guest.ts';
import { createNotificationsContext } from './notifications/guest.ts';
import { createPortsContext } from './ports/guest.ts';
import { createQueueContext } from './queue/guest.ts';
import { createSearchContext } from './search/guest.ts';
import { createSettingsContext } from './settings/guest.ts';
import { createSocialContext } from './social/guest.ts';
import { createWordPressContext } from './wordpress/guest.ts';

/** Completes `ctx` with each service's members. All checks are left to the page. */
export default function addServices(guest: Guest): void {
  const members: Omit<WidgetContext, CoreMember> = {
    ...createSettingsContext(guest),
    ...createFullscreenContext(guest),
    ...createPortsContext(guest),
    ...createEventsContext(guest),
    ...createCallsContext(guest),
    ...createFetchContext(guest),
    ...createFilesContext(guest),
    ...createQueueContext(guest),
    ...createNotificationsContext(guest),
    ...createCommandsContext(guest),
    ...createSearchContext(guest),
    ...createSocialContext(guest),
    ...createWordPressContext(guest),
  };
  Object.assign(guest.ctx, members);
}
