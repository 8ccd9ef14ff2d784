import type { Guest } from '../../sandbox/guest/guest.ts';
import { MOUNT_TABLE_NAMES } from '../native/mount-table.ts';
import { addDesktopApi } from './desktop-api.ts';
import { provideOddGlobals } from './globals.ts';

/** Gives a frame the globals that ODD's bundles expect. They are the frame's own, and share nothing. */
export default function oddGlobals(guest: Guest): void {
  const table = {};
  for (const name of MOUNT_TABLE_NAMES) Reflect.set(window, name, table);
  provideOddGlobals({
    toast: (text, duration) => void guest.frame.call('toast', { text, duration }),
    report: guest.report,
    registerWidget: ({ id, mount }) => Object.assign(table, { [id]: mount }),
  });
  addDesktopApi(guest);
}
