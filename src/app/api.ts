import { DeskshopError } from '../common/errors.ts';
import type { Installer, Prompts } from '../installer/types.ts';
import type { Registry } from '../registry/types.ts';
import type { Deskshop, InstalledBundle } from '../sdk/deskshop.ts';
import type { InstalledRecord } from '../store/types.ts';

/** A desktop, or a bare registry, that has finished opening. */
export interface Opened {
  installer: Installer;
  registry: Registry;
  toast: Prompts['toast'];
  install(file: Blob): Promise<InstalledRecord>;
  stop(): Promise<void>;
}

/** The public face. It exists at once, and its calls wait for the opening. */
export function createApi(opening: Promise<Opened>): Deskshop {
  let opened: Opened | undefined;
  let stopping: Promise<void> | undefined;
  const ready = opening.then((value) => {
    opened = value;
  });

  async function whenOpen<T>(work: (opened: Opened) => T | Promise<T>): Promise<T> {
    if (stopping) throw new DeskshopError('not_available', 'This desktop has been destroyed.');
    return work(opened ?? (await opening));
  }

  return {
    ready,
    list: () =>
      opened?.installer.installed.peek().map((record) => describe(record, (opened as Opened).registry)) ?? [],
    install: (file) =>
      whenOpen(async ({ install, registry }) => {
        if (!(file instanceof Blob))
          throw new DeskshopError('invalid_arguments', 'install needs a File or a Blob.');
        return describe(await install(file), registry);
      }),
    use: (slug) => whenOpen(({ registry }) => registry.use(slug)),
    remove: (id) => whenOpen((core) => remove(core, id)),
    uninstall: (slug, options) => whenOpen(({ installer }) => installer.uninstall(slug, options)),
    toast: (text, options) => whenOpen(({ toast }) => toast(String(text), options)),
    destroy() {
      // A desktop that never opened has nothing to take away, and `ready` has told why.
      stopping ??= opening.then(
        ({ stop }) => stop(),
        () => {},
      );
      return stopping;
    },
  };
}

function describe({ manifest, source, revoked }: InstalledRecord, registry: Registry): InstalledBundle {
  const { slug, id, type, format, name, version } = manifest;
  return { slug, id, type, format, name, version, source, enabled: !revoked && registry.inUse(manifest) };
}

function remove({ installer, registry: { layout, stopUsing } }: Opened, id: string): void {
  const record = installer.installed
    .peek()
    .find(({ manifest }) => manifest.id === id || manifest.slug === id);
  if (layout.cards.peek().some((card) => card.id === id)) layout.remove(id);
  else if (record) stopUsing(record.manifest.slug);
  else throw new DeskshopError('not_found', `Nothing on the desktop has the id "${id}".`);
}
