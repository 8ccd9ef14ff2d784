import { DeskshopError } from '../common/errors.ts';
import type { Installer, Prompts } from '../installer/types.ts';
import type { Session } from '../protocol/accounts.ts';
import type { Registry } from '../registry/types.ts';
import type { Deskshop, InstalledBundle } from '../sdk/deskshop.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { ServerClient, ServerLink } from '../sync/types.ts';

/** A desktop, or a registry without UI, that has finished starting. */
export interface StartedDeskshop {
  installer: Installer;
  registry: Registry;
  server?: ServerLink;
  toast: Prompts['toast'];
  install(file: Blob): Promise<InstalledRecord>;
  stop(): Promise<void>;
}

/** Creates the public API. It is usable at once: its methods wait for `starting`. */
export function createApi(starting: Promise<StartedDeskshop>): Deskshop {
  let started: StartedDeskshop | undefined;
  let stopping: Promise<void> | undefined;
  const ready = starting.then((value) => {
    started = value;
  });

  async function whenStarted<T>(work: (started: StartedDeskshop) => T | Promise<T>): Promise<T> {
    if (stopping) throw new DeskshopError('not_available', 'This desktop has been destroyed.');
    return work(started ?? (await starting));
  }

  return {
    ready,
    list() {
      if (!started) return [];
      const { installer, registry } = started;
      return installer.installed.peek().map((record) => toInstalledBundle(record, registry));
    },
    install: (file) =>
      whenStarted(async ({ install, registry }) => {
        if (!(file instanceof Blob)) {
          throw new DeskshopError('invalid_arguments', 'install needs a File or a Blob.');
        }
        return toInstalledBundle(await install(file), registry);
      }),
    use: (slug) => whenStarted(({ registry }) => registry.use(slug)),
    remove: (id) => whenStarted((started) => remove(started, id)),
    uninstall: (slug, options) => whenStarted(({ installer }) => installer.uninstall(slug, options)),
    toast: (text, options) => whenStarted(({ toast }) => toast(String(text), options)),
    pair: (code) =>
      whenStarted(loadClient).then(async ({ request, signIn }) =>
        signIn((await request<Session>('POST', '/pair', { otp: String(code) })).user),
      ),
    sync: () => whenStarted(loadClient).then(({ sync }) => sync()),
    destroy() {
      // A desktop that failed to start has nothing to stop, and `ready` has already reported the error.
      stopping ??= starting.then(
        ({ stop }) => stop(),
        () => {},
      );
      return stopping;
    },
  };
}

async function loadClient({ server }: StartedDeskshop): Promise<ServerClient> {
  await server?.pendingLink;
  if (server) return server.load();
  throw new DeskshopError('not_available', 'This desktop has no server. Run `deskshop serve` for one.');
}

function toInstalledBundle(
  { manifest, source, revoked, needsReview }: InstalledRecord,
  registry: Registry,
): InstalledBundle {
  const { slug, id, type, format, name, version } = manifest;
  return {
    slug,
    id,
    type,
    format,
    name,
    version,
    source,
    enabled: !revoked && !needsReview && registry.inUse(manifest),
  };
}

function remove({ installer, registry: { layout, stopUsing } }: StartedDeskshop, id: string): void {
  const record = installer.installed
    .peek()
    .find(({ manifest }) => manifest.id === id || manifest.slug === id);
  const card = layout.cards.peek().find(({ publicId }) => publicId === id);
  if (card) layout.remove(card.id);
  else if (record) stopUsing(record.manifest.slug);
  else throw new DeskshopError('not_found', `Nothing on the desktop has the id "${id}".`);
}
