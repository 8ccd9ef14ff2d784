import type { Guest, GuestScript } from '../../../sandbox/guest/guest.ts';
import { codedError } from '../../../sandbox/guest/rpc.ts';
import { addStylesheet } from '../../../sandbox/guest/scripts.ts';
import type { Mount } from '../../../sdk/context.ts';
import { MOUNT_TABLE_NAMES } from '../mount-table.ts';

/** Runs a widget's entry. It may return the mount, if the entry is a module that exports one. */
type LoadEntry = (guest: Guest, path: string) => Promise<unknown>;

export function mountWidget(load: LoadEntry): GuestScript {
  return async (guest) => {
    const { manifest } = guest;
    const entry = guest.view?.entry ?? manifest.entry;
    for (const path of 'css' in manifest ? manifest.css : []) await addStylesheet(guest, path);
    const mount = (await load(guest, entry)) ?? findRegisteredMount(manifest.id);
    if (typeof mount !== 'function') throw createMissingMountError(entry, manifest.id);
    guest.busy();
    return (mount as Mount)(guest.container, guest.ctx);
  };
}

export function createMissingMountError(entry: string, id: string): Error {
  return codedError(
    'missing_mount',
    `${entry} registered no mount. It must set window.desktopModeWidgets['${id}'].`,
  );
}

function findRegisteredMount(id: string): unknown {
  const tables = MOUNT_TABLE_NAMES.map((name) => Object(Reflect.get(window, name)));
  return tables.map((table) => table[id]).find(Boolean);
}
