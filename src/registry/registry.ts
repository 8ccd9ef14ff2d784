import { computed, signal } from '@preact/signals';
import type { WidgetManifest } from '../bundle/bundle.ts';
import type { Installer, Prompts } from '../installer/types.ts';
import type { Mount } from '../sdk/context.ts';
import type { CommonOptions } from '../sdk/deskshop.ts';
import { recordDismissal } from '../services/helpers/dismissals.ts';
import type { ServerHooks, ViewTarget } from '../services/types.ts';
import { isPaused } from '../store/cards.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { Log } from './log.ts';
import { publishMount } from './mount-table.ts';
import { createPointerRelay } from './pointer.ts';
import { trackPrograms } from './programs.ts';
import { createCrashGuard } from './run/crash-guard.ts';
import { createHostedMount } from './run/hosted-mount.ts';
import { createInstance } from './run/instance.ts';
import type { MountOptions, Program, RuntimeContext } from './run/runtime-context.ts';
import { createServiceHost } from './service-host.ts';
import { closeWithMainView } from './stopping.ts';
import type { Suspensions } from './suspensions.ts';
import { createTheme } from './theme.ts';
import type { Instance, Registry, RunOptions } from './types.ts';
import { createUse } from './use.ts';
import { getOwnerSlug, toWidgetInfo } from './widgets.ts';

interface RegistryDependencies {
  store: Store;
  installer: Installer;
  suspensions: Suspensions;
  log: Log;
  prompts: Prompts;
  server?: ServerHooks;
  onWriteFailed: RuntimeContext['onWriteFailed'];
}

/** Runs what is installed, on request. It draws nothing of its own. */
export function createBundleRegistry(dependencies: RegistryDependencies, options: CommonOptions): Registry {
  const { store, installer, suspensions, log, prompts, onWriteFailed } = dependencies;
  const { layout, prefs } = store;
  const { namespace = '', safe = false } = options;
  const controller = new AbortController();
  const programs = trackPrograms(installer);
  const theme = createTheme(prefs, options.theme ?? 'system', controller.signal);
  const { use, inUse, stopUsing } = createUse(installer, store);
  const host = createServiceHost({
    store,
    use,
    runnable: programs.runnable,
    server: dependencies.server,
    hostData: options.hostData ?? {},
    signal: controller.signal,
    toast: prompts.toast,
    openShop: prompts.openShop,
    hideInLog: log.hideSecret,
    run,
  });
  const runtime: RuntimeContext = {
    installer,
    host,
    prompts,
    log,
    safe,
    suspensions,
    onWriteFailed,
    pointer: createPointerRelay(),
    crashGuard: createCrashGuard(namespace),
    theme,
    frameUrl: options.frameUrl,
    restrictFrames: options.restrictFrames,
  };

  /** A card that runs on another host's storage uses that storage for its other views too. */
  const externalStorageByCard = new Map<string, MountOptions['openExternalStorage']>();
  function runInstalled(mountOptions: MountOptions): Instance {
    const { slug, cardId } = mountOptions.target;
    if (mountOptions.openExternalStorage) externalStorageByCard.set(cardId, mountOptions.openExternalStorage);
    const openExternalStorage = externalStorageByCard.get(cardId);
    const findProgram = (): Program | undefined => {
      const program = programs.findInstalled(slug);
      return program && !isViewPaused(program.manifest.id, mountOptions.target) ? program : undefined;
    };
    return createInstance(runtime, findProgram, { ...mountOptions, openExternalStorage });
  }

  /** A card's other views are paused with it. A mount on another host is paused once all of the cards are. */
  function isViewPaused(widgetId: string, { cardId, view }: ViewTarget): boolean {
    return (
      isPaused(layout, widgetId) ||
      (!!view && layout.cards.value.some(({ id, paused }) => id === cardId && paused))
    );
  }

  function createMount(manifest: WidgetManifest): Mount {
    const stopReason = computed(() => {
      const record = installer.installed.value.find((other) => other.manifest.slug === manifest.slug);
      if (record?.revoked) return `It was switched off by its catalog. Reason: ${record.revoked}`;
      if (!programs.findInstalled(manifest.slug)) return 'It was uninstalled or replaced.';
      return isPaused(layout, manifest.id) ? 'It is paused on the desktop.' : undefined;
    });
    return createHostedMount(manifest, layout, runInstalled, stopReason);
  }

  function run(target: ViewTarget, container: HTMLElement, runOptions?: RunOptions): Instance {
    function close(): void {
      const open = [host.fullscreenView, host.settingsView].find(
        (view) => view.peek()?.cardId === target.cardId,
      );
      if (!target.view) stopUsing(target.slug);
      else if (open) open.value = undefined;
    }
    return runInstalled({ ...runOptions, target, container, close });
  }

  let unpublishers: (() => void)[] = [];
  function publishMounts(records: readonly InstalledRecord[]): void {
    for (const unpublish of unpublishers) unpublish();
    unpublishers = records.flatMap(({ manifest }) =>
      manifest.type === 'widget' ? publishMount(manifest.id, createMount(manifest)) : [],
    );
  }
  const unsubscribe = programs.runnable.subscribe((records) => {
    publishMounts(records);
    // Time is recorded from the moment that the permission is granted, even if no frame has called the service.
    if (records.some(({ grants }) => grants.some((permission) => permission.startsWith('usage')))) {
      import('../services/usage/service.ts')
        .then((usage) => host.getService(usage.default))
        .catch(reportError);
    }
  });
  closeWithMainView(host, host.fullscreenView);
  closeWithMainView(host, host.settingsView);
  const clearActive = (): void => {
    host.active.value = undefined;
  };
  addEventListener('pointerdown', clearActive, { capture: true, signal: controller.signal });

  return {
    layout,
    prefs,
    theme,
    safe,
    use,
    inUse,
    stopUsing,
    run,
    runnable: programs.runnable,
    log: log.entries,
    fullscreenView: host.fullscreenView,
    settingsView: host.settingsView,
    previewedScene: signal(),
    requestedCardIds: host.requestedCardIds,
    requestCard: host.requestCard,
    getService: host.getService,
    recordDismissal: (slug) => recordDismissal(host, slug),
    watchPointer: runtime.pointer.watch,
    widgets: computed(() =>
      [...programs.widgets.value.values()].flatMap(({ manifest, record }) =>
        manifest.type === 'widget' ? toWidgetInfo(manifest, record) : [],
      ),
    ),
    mount: (card, container, runOptions) =>
      createInstance(runtime, () => programs.widgets.value.get(card.widgetId), {
        ...runOptions,
        target: { slug: getOwnerSlug(card.widgetId, installer.installed.peek()), cardId: card.id },
        container,
        close: () => void layout.remove(card.id),
      }),
    sandboxedMount(slug) {
      const manifest = programs.runnable.peek().find((record) => record.manifest.slug === slug)?.manifest;
      return manifest?.type === 'widget' ? createMount(manifest) : undefined;
    },
    async close() {
      await suspensions.stopAll();
      controller.abort();
      unsubscribe();
      publishMounts([]);
    },
  };
}
