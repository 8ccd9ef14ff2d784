import type { CodeManifest } from '../../../bundle/bundle.ts';
import type { Guest, GuestScript } from '../../../sandbox/guest/guest.ts';
import { codedError } from '../../../sandbox/guest/rpc.ts';
import { addStylesheet, readText } from '../../../sandbox/guest/scripts.ts';
import type { Mount } from '../../../sdk/context.ts';
import { MOUNT_TABLE_NAMES } from '../mount-table.ts';

/** Runs a widget's entry. It may return the mount, if the entry is a module that exports one. */
type LoadEntry = (guest: Guest, path: string) => Promise<unknown>;

export function mountWidget(load: LoadEntry): GuestScript {
  return async (guest) => {
    const { manifest } = guest;
    const entry = guest.view?.entry ?? manifest.entry;
    for (const path of 'css' in manifest ? manifest.css : []) await addStylesheet(guest, path);
    try {
      const exported = (await load(guest, entry)) as Mount | undefined;
      if (!exported && listRegisteredMounts().size === 0) repeatLoadEvents();
      const mount = exported ?? chooseMount(listRegisteredMounts(), manifest, entry);
      guest.busy();
      return await mount(guest.container, guest.ctx);
    } catch (error) {
      const { code, message = error, stack } = Object(error);
      const failure = { message: String(message), source: await readText(guest, entry) };
      throw { code, stack, message: await guest.frame.call('explainFailure', failure).catch(() => message) };
    }
  };
}

/**
 * Picks the widget's mount among those that its entry registered. A script that was written for a plugin of its
 * own uses that plugin's id, so an id that ends in the slug counts too, and so does an only mount.
 */
export function chooseMount(
  registered: ReadonlyMap<string, unknown>,
  { id, slug }: Pick<CodeManifest, 'id' | 'slug'>,
  entry: string,
): Mount {
  const ids = [...registered.keys()].filter((each) => typeof registered.get(each) === 'function');
  const named = ids.filter((each) => each.split('/').at(-1) === slug);
  const candidates = ids.includes(id) ? [id] : named.length > 0 ? named : ids;
  if (candidates.length === 1) return registered.get(candidates[0] as string) as Mount;
  const problem = ids.length > 0 ? `several mounts (${ids.join(', ')})` : 'no mount';
  throw codedError(
    'missing_mount',
    `${entry} registered ${problem}. It must set window.desktopModeWidgets['${id}'].`,
  );
}

/** In its own host a script runs while the page is loading, so it may wait for these before it registers. */
function repeatLoadEvents(): void {
  document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
  dispatchEvent(new Event('load'));
}

function listRegisteredMounts(): Map<string, unknown> {
  return new Map(MOUNT_TABLE_NAMES.flatMap((name) => Object.entries(Object(Reflect.get(window, name)))));
}
