import type { Guest } from '../../sandbox/guest/guest.ts';
import { defineOnFirstUse } from '../../sandbox/guest/patch.ts';
import type { DesktopContract } from '../../services/desktop/contract.ts';
import { MOUNT_TABLE_NAMES } from '../native/mount-table.ts';
import { addDesktopApi } from './desktop-api.ts';
import { provideOddGlobals } from './globals.ts';

/**
 * Sets up the globals that ODD's bundles expect. Each frame has its own, which share no state with the
 * page's. Many widgets use only the mount table, so the rest is built when it is first used.
 */
export default function addOddGlobals(guest: Guest): void {
  const table = {};
  for (const name of MOUNT_TABLE_NAMES) Reflect.set(window, name, table);
  guest.channel<DesktopContract>('desktop').on('changed', (desktop) => {
    guest.initialState.desktop = desktop;
  });
  defineOnFirstUse(['__odd', 'odd', 'wp'], () => {
    provideOddGlobals({
      toast: (text, duration) => void guest.frame.call('toast', { text, duration }),
      report: guest.report,
      registerWidget: ({ id, mount }) => Object.assign(table, { [id]: mount }),
    });
    addDesktopApi(guest);
  });
}
