import { computed, signal } from '@preact/signals';
import { hasCode, type Manifest } from '../bundle/bundle.ts';
import { createInstaller } from '../installer/installer.ts';
import type { InstallerOptions } from '../installer/types.ts';
import type { HostData } from '../sdk/host-data.ts';
import type { Service, ServiceHost, ViewTarget } from '../services/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import { createLog } from './log.ts';
import { pageWidgets, publishMount } from './mount-table.ts';
import { providePageGlobals } from './page-globals.ts';
import { createPointerRelay } from './pointer.ts';
import { createCrashGuard } from './run/crash-guard.ts';
import { hostedMount } from './run/hosted-mount.ts';
import { createInstance } from './run/instance.ts';
import type { MountOptions, Program, RuntimeContext } from './run/runtime-context.ts';
import { createTheme } from './theme.ts';
import type { Instance, Registry, RunOptions, ThemeChoice } from './types.ts';
import { createUse } from './use.ts';
import { manifestOfPageWidget, ownerOf, widgetInfo } from './widgets.ts';

export interface RegistryOptions extends Omit<InstallerOptions, 'codeConsent'> {
  /** The user's capabilities. With none given, the user has them all. */
  capabilities?: readonly string[];
  theme?: ThemeChoice;
  hostData?: HostData;
  safe?: boolean;
  frameUrl?: string;
  restrictFrames?: boolean;
}

/** Opens what is installed, and runs it on request. It draws nothing of its own. */
export async function openRegistry(options: RegistryOptions): Promise<Registry> {
  const { prompts, capabilities, namespace = '', safe = false } = options;
  const life = new AbortController();
  const log = createLog();
  const codeConsent = providePageGlobals(prompts, log, namespace, life.signal);
  const installer = await createInstaller({ ...options, codeConsent });
  const { layout } = installer;

  const missingCapabilities = (manifest: Pick<Manifest, 'capabilities'>): string[] =>
    manifest.capabilities.filter((capability) => capabilities && !capabilities.includes(capability));
  const permitted = (manifest: Manifest): boolean => missingCapabilities(manifest).length === 0;
  const records = computed(() =>
    installer.installed.value.filter((record) => !record.revoked && permitted(record.manifest)),
  );
  const bySlug = computed(() => new Map(records.value.map((record) => [record.manifest.slug, record])));
  const installedProgram = (record?: InstalledRecord): Program | undefined =>
    record && hasCode(record.manifest) ? { manifest: record.manifest, record } : undefined;

  /** Widgets by id. A script of the page that takes an installed widget's id takes its place. */
  const programs = computed(() => {
    const fromPage = [...pageWidgets.value.values()]
      .map((definition): Program => ({ manifest: manifestOfPageWidget(definition), mount: definition.mount }))
      .filter(({ manifest }) => permitted(manifest));
    const installed = records.value.flatMap((record) => installedProgram(record) ?? []);
    const widgets = [...installed, ...fromPage].filter(({ manifest }) => manifest.type === 'widget');
    return new Map(widgets.map((program) => [program.manifest.id, program]));
  });

  const theme = createTheme(installer.prefs, options.theme ?? 'system', life.signal);
  const use = createUse(installer, missingCapabilities);
  const services = new Map<unknown, Service>();
  const callers: RuntimeContext['callers'] = signal([]);
  const active: RuntimeContext['active'] = signal();
  const host: ServiceHost = {
    ...{
      runnable: records,
      layout,
      callers,
      active,
      prefs: installer.prefs,
      data: installer.data,
      database: installer.database,
    },
    hostData: options.hostData ?? {},
    fullscreenView: signal(),
    settingsView: signal(),
    signal: life.signal,
    use: use.use,
    toast: prompts.toast,
    ensureRunning: async (slug) => (await import('./run/ensure-running.ts')).ensureRunning(host, run, slug),
    getService<S extends Service>(create: (host: ServiceHost) => S): S {
      if (!services.has(create)) services.set(create, create(host));
      return services.get(create) as S;
    },
  };
  const runtime: RuntimeContext = {
    ...{ installer, host, prompts, log, callers, active, safe },
    pointer: createPointerRelay(),
    crashGuard: createCrashGuard(namespace, life.signal),
    mode: theme.mode,
    suspended: signal([]),
    stopping: new Map(),
    wrapperUrl: options.frameUrl,
    restrictFrames: options.restrictFrames,
  };

  /** A copy that runs on another host's storage has its other views run on that too. */
  const borrowings = new Map<string, MountOptions['borrow']>();
  function runInstalled(options: MountOptions): Instance {
    const { slug, cardId: copy } = options.target;
    if (options.borrow) borrowings.set(copy, options.borrow);
    const find = (): Program | undefined => installedProgram(bySlug.value.get(slug));
    return createInstance(runtime, find, { ...options, borrow: borrowings.get(copy) });
  }

  function run(target: ViewTarget, container: HTMLElement, runOptions?: RunOptions): Instance {
    function close(): void {
      const open = [host.fullscreenView, host.settingsView].find(
        (view) => view.peek()?.cardId === target.cardId,
      );
      if (!target.view) use.stopUsing(target.slug);
      else if (open) open.value = undefined;
    }
    return runInstalled({ ...runOptions, target, container, close });
  }

  /** Has a bundle's teardown save before its data changes hands, and not over the result. */
  async function whileStopped<T>(slug: string, work: () => Promise<T>): Promise<T> {
    runtime.suspended.value = [...runtime.suspended.peek(), slug];
    try {
      await Promise.all(runtime.stopping.values());
      return await work();
    } finally {
      const list = runtime.suspended.peek();
      runtime.suspended.value = list.toSpliced(list.indexOf(slug), 1);
    }
  }

  let withdrawals: (() => void)[] = [];
  function offer(list: readonly InstalledRecord[]): void {
    for (const withdraw of withdrawals) withdraw();
    withdrawals = list.flatMap(({ manifest }) =>
      manifest.type === 'widget' ? publishMount(manifest.id, hostedMount(manifest, runInstalled)) : [],
    );
    if (list.some(({ grants }) => grants.some((permission) => permission.startsWith('usage')))) {
      import('../services/dispatch.ts')
        .then(({ loadService: serviceNamed }) => serviceNamed(host, 'usage'))
        .catch(reportError);
    }
  }
  const stopOffering = records.subscribe(offer);
  const leaveFrames = (): void => {
    active.value = undefined;
  };
  addEventListener('pointerdown', leaveFrames, { capture: true, signal: life.signal });

  return {
    ...installer,
    ...use,
    ...{ theme, safe, host, missingCapabilities, run },
    log: log.entries,
    previewedScene: signal(),
    watchPointer: runtime.pointer.watch,
    widgets: computed(() =>
      [...programs.value.values()].flatMap(({ manifest, record }) =>
        manifest.type === 'widget' ? widgetInfo(manifest, record) : [],
      ),
    ),
    mount(card, container, runOptions) {
      const find = (): Program | undefined => programs.value.get(card.widgetId);
      return createInstance(runtime, find, {
        ...runOptions,
        target: { slug: ownerOf(card.widgetId, installer.installed.peek()), cardId: card.id },
        container,
        close: () => void layout.remove(card.id),
      });
    },
    sandboxedMount(slug) {
      const manifest = bySlug.peek().get(slug)?.manifest;
      return manifest?.type === 'widget' ? hostedMount(manifest, runInstalled) : undefined;
    },
    uninstall: (slug, how) => whileStopped(slug, () => installer.uninstall(slug, how)),
    restore: (file) => installer.restore(file, (work) => whileStopped('*', work)),
    async close() {
      runtime.suspended.value = [...runtime.suspended.peek(), '*'];
      await Promise.all(runtime.stopping.values());
      life.abort();
      stopOffering();
      offer([]);
      await installer.close();
    },
  };
}
