import { type CodeManifest, type Command, hasCode, type Manifest } from '../../bundle/bundle.ts';
import type { ViewTarget } from '../../services/types.ts';
import type { IconName } from '../../ui/icon.tsx';
import type { Desk } from '../desk.ts';
import { hasSettings } from '../settings/has-settings.ts';

export type Action = {
  title: string;
  /** Says where it comes from, so that a bundle's command cannot pass for the desktop's. */
  group: string;
  /** Other words that find it. */
  keywords?: string;
  /** An installed bundle's manifest stands for its own art. */
  icon: IconName | { slug: string; dashicon?: string };
  /** Left out of the list until the user types. */
  minor?: boolean;
} & ({ run(): void } | { manifest: CodeManifest; command: Command });

const SHOP_PAGES = {
  widget: 'Widgets',
  scene: 'Wallpapers',
  app: 'Apps',
  'icon-set': 'Icon sets',
  'cursor-set': 'Cursor sets',
  installed: 'Installed',
  updates: 'Updates',
  catalogs: 'Catalogs',
  backup: 'Backup',
  diagnostics: 'Diagnostics',
} as const;

const SHOP_KEYWORDS: Partial<Record<keyof typeof SHOP_PAGES, string>> = {
  scene: 'scenes backgrounds',
  installed: 'uninstall permissions',
  backup: 'restore export import',
};

const THEMES = { light: 'sun', dark: 'moon', system: 'contrast' } as const;
const LOOKS = { scene: 'Wallpaper', 'icon-set': 'Icon set', 'cursor-set': 'Cursor set' };

/** Everything that the palette can do just now. Reactive. */
export function actionsOf(desk: Desk): Action[] {
  const manifests = desk.registry.runnable.value.map((record) => record.manifest);
  return [
    ...(desk.registry.safe ? [] : manifests.filter(hasCode).flatMap(commandsOf)),
    ...desktopActions(desk),
    ...manifests.flatMap((manifest) => installedActions(desk, manifest)),
    ...widgetActions(desk),
    ...cardActions(desk),
  ];
}

function commandsOf(manifest: CodeManifest): Action[] {
  return manifest.commands.map((command) => ({
    title: command.title + (command.form?.fields.length ? '…' : ''),
    group: manifest.label,
    icon: manifest,
    manifest,
    command,
  }));
}

function desktopActions(desk: Desk): Action[] {
  const { theme } = desk.registry;
  const action = (title: string, icon: IconName, run: () => void, more?: Partial<Action>): Action =>
    ({ title, group: 'Desktop', icon, run, ...more }) as Action;
  return [
    action('Add a widget…', 'plus', () => {
      desk.picker.value = true;
    }),
    action('Open the Shop', 'bag', () => desk.openShop(), { keywords: 'discover install upload' }),
    ...keysOf(THEMES).map((choice) =>
      action(`Use the ${choice} theme`, THEMES[choice], () => theme.set(choice), {
        keywords: 'appearance mode',
        minor: choice === 'system' || choice === theme.mode.value,
      }),
    ),
    ...keysOf(SHOP_PAGES).map((page) =>
      action(`Shop: ${SHOP_PAGES[page]}`, 'bag', () => desk.openShop({ page }), {
        minor: true,
        keywords: SHOP_KEYWORDS[page],
      }),
    ),
    // A browser asks for this only from a press on the page itself.
    ...(globalThis.Notification?.permission === 'default'
      ? [
          action('Allow system notifications', 'info', () => Notification.requestPermission(), {
            minor: true,
          }),
        ]
      : []),
  ];
}

function installedActions(desk: Desk, manifest: Manifest): Action[] {
  const { registry } = desk;
  const { slug, label } = manifest;
  if (manifest.type === 'widget') return [];
  const common = { icon: manifest, keywords: manifest.tags.join(' ') };
  const views = hasCode(manifest) ? viewActions(desk, manifest, { slug, cardId: manifest.id }, label) : [];
  if (manifest.type === 'app') {
    return [{ ...common, title: `Open ${label}`, group: 'App', run: () => registry.use(slug) }, ...views];
  }
  const inUse = registry.inUse(manifest);
  const toggle = {
    ...common,
    title: `${inUse ? 'Stop using' : 'Use'} ${label}`,
    group: LOOKS[manifest.type],
    keywords: `${common.keywords} ${manifest.type === 'scene' ? 'scene background' : ''}`,
    run: () => (inUse ? registry.stopUsing(slug) : registry.use(slug)),
  };
  return [toggle, ...views];
}

function widgetActions({ registry }: Desk): Action[] {
  return registry.widgets.value.map((widget) => {
    const present = registry.layout.enabled.value.includes(widget.id);
    return {
      title: `Add ${present ? 'another ' : ''}${widget.label}`,
      group: 'Widget',
      keywords: widget.description,
      icon: widget.record?.manifest ?? widget,
      minor: present,
      run: () => registry.layout.add(widget.id),
    };
  });
}

function cardActions(desk: Desk): Action[] {
  const { layout, widgets } = desk.registry;
  return layout.cards.value.flatMap(({ id, widgetId, paused }): Action[] => {
    const widget = widgets.value.find((one) => one.id === widgetId);
    if (!widget) return [];
    const label = `${widget.label} ${id.slice(widgetId.length + 1)}`.trim();
    const manifest = widget.record?.manifest;
    const common = { group: 'Card', icon: manifest ?? widget, minor: true };
    const actions: Action[] = [
      {
        ...common,
        title: `${paused ? 'Resume' : 'Pause'} ${label}`,
        run: () => layout.update(id, { paused: paused ? undefined : true }),
      },
      {
        ...common,
        title: `Remove ${label}`,
        run: () =>
          desk.toasts.show(`${label} removed`, { action: { label: 'Undo', run: layout.remove(id) } }),
      },
    ];
    if (manifest?.type !== 'widget') return actions;
    if (manifest.inputs.length + manifest.outputs.length > 0) {
      const run = (): void => {
        desk.wiring.value = id;
      };
      actions.unshift({ ...common, title: `Connect ${label}`, keywords: 'wires ports', run });
    }
    return [...viewActions(desk, manifest, { slug: manifest.slug, cardId: id }, label), ...actions];
  });
}

function viewActions(
  { registry }: Desk,
  manifest: CodeManifest,
  target: ViewTarget,
  label: string,
): Action[] {
  const { safe } = registry;
  const common = { group: manifest.type === 'widget' ? 'Card' : label, icon: manifest };
  // Another view would replace an open one without asking it about unsaved work.
  const views =
    safe || registry.fullscreenView.value ? [] : manifest.views.filter(({ kind }) => kind === 'fullscreen');
  const actions = views.map(({ name, title }) => ({
    ...common,
    title: `Open ${label}${views.length > 1 ? `: ${title}` : ''} fullscreen`,
    keywords: title,
    run(): void {
      registry.fullscreenView.value = { ...target, view: name };
    },
  }));
  const openSettings = (): void => {
    registry.settingsView.value = target;
  };
  return hasSettings(manifest)
    ? [{ ...common, title: `${label} settings`, run: openSettings }, ...actions]
    : actions;
}

function keysOf<Key extends string>(record: Record<Key, unknown>): Key[] {
  return Object.keys(record) as Key[];
}
