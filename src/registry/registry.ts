import { computed, signal } from '@preact/signals';
import { holdsCode, type Manifest } from '../bundle/bundle.ts';
import type { HostData } from '../services/host-data.ts';
import type { Host, Service, Target } from '../services/service.ts';
import type { Entry } from '../store/records.ts';
import { openLibrary } from './library/open.ts';
import type { LibraryOptions } from './library.ts';
import { createLog } from './log.ts';
import { offerMount, pageWidgets } from './mount-table.ts';
import { providePageGlobals } from './page-globals.ts';
import { createPointerRelay } from './pointer.ts';
import { createHeldBack } from './run/held-back.ts';
import { hostedMount } from './run/hosted-mount.ts';
import { createInstance } from './run/instance.ts';
import type { Place, Program, Stage } from './run/stage.ts';
import { createTheme } from './theme.ts';
import type { Instance, Registry, RunOptions, ThemeChoice } from './types.ts';
import { createUse } from './use.ts';
import { manifestOfPageWidget, ownerOf, widgetInfo } from './widgets.ts';

export interface RegistryOptions extends Omit<LibraryOptions, 'codeConsent'> {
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
  const library = await openLibrary({ ...options, codeConsent });
  const { layout } = library;

  const missingCapabilities = (manifest: Pick<Manifest, 'capabilities'>): string[] =>
    manifest.capabilities.filter((capability) => capabilities && !capabilities.includes(capability));
  const permitted = (manifest: Manifest): boolean => missingCapabilities(manifest).length === 0;
  const entries = computed(() =>
    library.entries.value.filter((entry) => !entry.revoked && permitted(entry.manifest)),
  );
  const bySlug = computed(() => new Map(entries.value.map((entry) => [entry.manifest.slug, entry])));
  const installedProgram = (entry?: Entry): Program | undefined =>
    entry && holdsCode(entry.manifest) ? { manifest: entry.manifest, entry } : undefined;

  /** Widgets by id. A script of the page that takes an installed widget's id takes its place. */
  const programs = computed(() => {
    const fromPage = [...pageWidgets.value.values()]
      .map((definition): Program => ({ manifest: manifestOfPageWidget(definition), mount: definition.mount }))
      .filter(({ manifest }) => permitted(manifest));
    const installed = entries.value.flatMap((entry) => installedProgram(entry) ?? []);
    const widgets = [...installed, ...fromPage].filter(({ manifest }) => manifest.type === 'widget');
    return new Map(widgets.map((program) => [program.manifest.id, program]));
  });

  const theme = createTheme(library.prefs, options.theme ?? 'system', life.signal);
  const use = createUse(library, missingCapabilities);
  const services = new Map<unknown, Service>();
  const callers: Stage['callers'] = signal([]);
  const active: Stage['active'] = signal();
  const host: Host = {
    ...{
      entries,
      layout,
      callers,
      active,
      prefs: library.prefs,
      data: library.data,
      database: library.database,
    },
    page: options.hostData ?? {},
    fullscreen: signal(),
    settingsOf: signal(),
    signal: life.signal,
    use: use.use,
    toast: prompts.toast,
    reach: async (slug) => (await import('./run/reach.ts')).reach(host, run, slug),
    service<S extends Service>(create: (host: Host) => S): S {
      if (!services.has(create)) services.set(create, create(host));
      return services.get(create) as S;
    },
  };
  const stage: Stage = {
    ...{ library, host, prompts, log, callers, active, safe },
    pointer: createPointerRelay(),
    heldBack: createHeldBack(namespace, life.signal),
    mode: theme.mode,
    suspended: signal([]),
    stopping: new Map(),
    wrapperUrl: options.frameUrl,
    restrictFrames: options.restrictFrames,
  };

  /** A copy that runs on another host's storage has its other views run on that too. */
  const borrowings = new Map<string, Place['borrow']>();
  function runInstalled(place: Place): Instance {
    const { slug, copy } = place.target;
    if (place.borrow) borrowings.set(copy, place.borrow);
    const find = (): Program | undefined => installedProgram(bySlug.value.get(slug));
    return createInstance(stage, find, { ...place, borrow: borrowings.get(copy) });
  }

  function run(target: Target, container: HTMLElement, runOptions?: RunOptions): Instance {
    function close(): void {
      const open = [host.fullscreen, host.settingsOf].find((view) => view.peek()?.copy === target.copy);
      if (!target.view) use.putAway(target.slug);
      else if (open) open.value = undefined;
    }
    return runInstalled({ ...runOptions, target, container, close });
  }

  /** Has a bundle's teardown save before its data changes hands, and not over the result. */
  async function whileStopped<T>(slug: string, work: () => Promise<T>): Promise<T> {
    stage.suspended.value = [...stage.suspended.peek(), slug];
    try {
      await Promise.all(stage.stopping.values());
      return await work();
    } finally {
      const list = stage.suspended.peek();
      stage.suspended.value = list.toSpliced(list.indexOf(slug), 1);
    }
  }

  let withdrawals: (() => void)[] = [];
  function offer(list: readonly Entry[]): void {
    for (const withdraw of withdrawals) withdraw();
    withdrawals = list.flatMap(({ manifest }) =>
      manifest.type === 'widget' ? offerMount(manifest.id, hostedMount(manifest, runInstalled)) : [],
    );
    if (list.some(({ grants }) => grants.some((grant) => grant.startsWith('usage')))) {
      import('../services/dispatch.ts')
        .then(({ serviceNamed }) => serviceNamed(host, 'usage'))
        .catch(reportError);
    }
  }
  const stopOffering = entries.subscribe(offer);
  const leaveFrames = (): void => {
    active.value = undefined;
  };
  addEventListener('pointerdown', leaveFrames, { capture: true, signal: life.signal });

  return {
    ...library,
    ...use,
    ...{ theme, safe, host, missingCapabilities, run },
    log: log.entries,
    previewedScene: signal(),
    watchPointer: stage.pointer.watch,
    widgets: computed(() =>
      [...programs.value.values()].flatMap(({ manifest, entry }) =>
        manifest.type === 'widget' ? widgetInfo(manifest, entry) : [],
      ),
    ),
    mount(card, container, runOptions) {
      const find = (): Program | undefined => programs.value.get(card.widgetId);
      return createInstance(stage, find, {
        ...runOptions,
        target: { slug: ownerOf(card.widgetId, library.entries.peek()), copy: card.id },
        container,
        close: () => void layout.remove(card.id),
      });
    },
    sandboxedMount(slug) {
      const manifest = bySlug.peek().get(slug)?.manifest;
      return manifest?.type === 'widget' ? hostedMount(manifest, runInstalled) : undefined;
    },
    uninstall: (slug, how) => whileStopped(slug, () => library.uninstall(slug, how)),
    restore: (file) => library.restore(file, (work) => whileStopped('*', work)),
    async close() {
      stage.suspended.value = [...stage.suspended.peek(), '*'];
      await Promise.all(stage.stopping.values());
      life.abort();
      stopOffering();
      offer([]);
      await library.close();
    },
  };
}
