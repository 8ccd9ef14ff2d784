import type { Guest } from '../../sandbox/guest/guest.ts';
import { MOUNT_TABLE_NAMES } from '../native/mount-table.ts';
import { addDesktopApi } from './desktop-api.ts';
import { provideOddGlobals } from './globals.ts';

/**
 * Sets up the globals that ODD's bundles expect. Each frame has its own, which share no state with the
 * page's.
 */
export default function addOddGlobals(guest: Guest): void {
  const table = {};
  for (const name of MOUNT_TABLE_NAMES) Reflect.set(window, name, table);
  provideOddGlobals({
    toast: (text, duration) => void guest.frame.call('toast', { text, duration }),
    report: guest.report,
    registerWidget: ({ id, mount }) => Object.assign(table, { [id]: mount }),
  });
  addDesktopApi(guest);
}
