import { createInstaller } from '../installer/installer.ts';
import type { Installer, Prompts } from '../installer/types.ts';
import { createLog } from '../registry/log.ts';
import { connectPageGlobals } from '../registry/page-globals.ts';
import { createBundleRegistry } from '../registry/registry.ts';
import { createSuspensions } from '../registry/suspensions.ts';
import type { Registry } from '../registry/types.ts';
import type { DeskshopOptions } from '../sdk/deskshop.ts';
import { type CreateBundleStore, openStore } from '../store/store.ts';
import type { createServerLink } from '../sync/link.ts';
import type { ServerLink } from '../sync/types.ts';
import { createWriteFailureReporter } from './write-failures.ts';

/** The public options, and those that only Deskshop's own hosts can set. */
export interface HostOptions extends DeskshopOptions {
  /** False for a user who may only use what others installed. True by default. */
  canInstall?: boolean;
  /** Stores installed bundles somewhere other than this browser, such as on a WordPress site. */
  createBundleStore?: CreateBundleStore;
  /** Given where a Deskshop server serves the page. */
  createServerLink?: typeof createServerLink;
}

/** A desktop without its UI. */
interface Core {
  installer: Installer;
  registry: Registry;
  server?: ServerLink;
  /** Stops every bundle, letting it save, and releases the page's globals and the storage. */
  close(): Promise<void>;
}

/** Opens the store, and builds the installer and the registry on it. */
export async function openCore(options: HostOptions, prompts: Prompts): Promise<Core> {
  const { namespace = '', createBundleStore, canInstall, capabilities } = options;
  const lifetime = new AbortController();
  const log = createLog();
  // This runs before the first `await`, so that the page's scripts can register widgets at once.
  const codeConsent = connectPageGlobals(prompts, log, namespace, lifetime.signal);
  const onWriteFailed = createWriteFailureReporter(prompts);
  const store = await openStore({ namespace, createBundleStore, onWriteFailed });
  const suspensions = createSuspensions();
  const installer = createInstaller(store, {
    prompts,
    codeConsent,
    canInstall,
    capabilities,
    hasWordPress: !!options.hostData?.readRoute,
    catalogs: options.catalogs?.map((source) => (typeof source === 'string' ? { url: source } : source)),
    whileStopped: suspensions.whileStopped,
  });
  const server = options.createServerLink?.({
    store,
    installer,
    baseUrl: new URL('.', location.href).href,
    toast: prompts.toast,
    ...suspensions,
  });
  const registry = createBundleRegistry(
    { store, installer, suspensions, log, prompts, server, onWriteFailed },
    options,
  );
  installer.scheduleBackgroundWork();
  return {
    installer,
    registry,
    server,
    async close() {
      await registry.close();
      lifetime.abort();
      await store.close();
    },
  };
}
