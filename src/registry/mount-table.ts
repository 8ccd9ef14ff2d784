import { signal } from '@preact/signals';
import { MOUNT_TABLE_NAMES, type WidgetDefinition } from '../formats/native/mount-table.ts';
import type { Mount } from '../sdk/context.ts';

/** The widgets that scripts of the page have registered, by id. */
export const pageWidgets = signal<ReadonlyMap<string, WidgetDefinition>>(new Map());

// The page has one table, however many desktops it holds.
const mounts: Record<string, Mount> = {};
const ours = new WeakSet<Mount>();
/** While a bundle with full access runs its script, the mount that it registers is caught here. */
const catchers = new Map<string, (mount: Mount) => void>();

const table = new Proxy(mounts, {
  set(_, id, mount) {
    if (typeof id === 'string' && typeof mount === 'function') registerWidget({ id, mount });
    return true;
  },
  deleteProperty(_, id) {
    pageWidgets.value = new Map([...pageWidgets.peek()].filter(([other]) => other !== id));
    return Reflect.deleteProperty(mounts, id);
  },
});

export function registerWidget(definition: WidgetDefinition): void {
  const { id, mount } = Object(definition);
  if (typeof id !== 'string' || typeof mount !== 'function') {
    throw new TypeError('registerWidget needs an object with a string `id` and a `mount` function.');
  }
  const catcher = catchers.get(id);
  if (catcher) catcher(mount);
  if (catcher || (mounts[id] === mount && Object.keys(definition).length === 2)) return;
  mounts[id] = mount;
  if (ours.has(mount)) return;
  pageWidgets.value = new Map(pageWidgets.peek()).set(id, { ...pageWidgets.peek().get(id), ...definition });
}

/** Puts the table on the window. A script that assigns another object in its place adds to it. */
export function exposeMountTable(): void {
  const adopt = (other: unknown): void => void (other !== table && Object.assign(table, other));
  for (const name of MOUNT_TABLE_NAMES) {
    adopt(Reflect.get(window, name));
    Reflect.defineProperty(window, name, {
      configurable: true,
      enumerable: true,
      get: () => table,
      set: adopt,
    });
  }
}

/** Lists an installed widget's mount, and returns the undo. */
export function publishMount(id: string, mount: Mount): () => void {
  ours.add(mount);
  if (!pageWidgets.peek().has(id)) mounts[id] = mount;
  return () => mounts[id] === mount && delete mounts[id];
}

/** Gives the mount that `run` registers under `id`, and keeps it out of the table. */
export async function interceptMount(id: string, run: () => Promise<void>): Promise<Mount | undefined> {
  let caught: Mount | undefined;
  catchers.set(id, (mount) => {
    caught = mount;
  });
  try {
    await run();
    return caught;
  } finally {
    catchers.delete(id);
  }
}
