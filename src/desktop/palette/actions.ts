import { type CodeManifest, hasCode, type Manifest } from '../../bundle/bundle.ts';
import type { ViewTarget } from '../../services/types.ts';
import { getCardLabel } from '../../store/cards.ts';
import type { IconName } from '../../ui/icon.tsx';
import { isAdministrator } from '../account/roles.ts';
import type { DesktopContext } from '../context.ts';
import { removeCard } from '../editing/card-edits.ts';
import { getExtensionActions } from '../extensions/palette-actions.ts';
import { hasSettingsDialog } from '../settings/has-settings.ts';
import type { Action } from './action.ts';
import { getLayoutActions } from './layout-actions.ts';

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

/** The title and keywords of each section of the Settings window. */
const SETTINGS_SECTIONS = {
  appearance: ['Open Settings', 'preferences appearance accent colour color wallpaper background photo'],
  notifications: ['Settings: Notifications', 'do not disturb mute'],
  search: ['Settings: Search', 'engine privacy web'],
  backup: ['Settings: Backup', 'restore'],
} as const;

/** The same for the sections that need an account, and for those that need an administrator. */
const ACCOUNT_SECTIONS = {
  account: ['Settings: Account', 'devices password tokens sign out log out'],
  social: ['Settings: Social', 'profile invisible block'],
} as const;
const ADMIN_SECTIONS = {
  people: ['Settings: People', 'invite invitation users members accounts'],
  moderation: ['Settings: Moderation', 'posts rooms'],
  offers: ['Settings: Offers', 'starting desktop'],
  connectors: ['Settings: Connectors', 'mcp limacharlie imperal'],
  model: ['Settings: Model', 'assistant ollama anthropic openai'],
  network: ['Settings: Network', 'private addresses allow origin'],
} as const;

const THEME_ICONS = { light: 'sun', dark: 'moon', system: 'contrast' } as const;
const TYPE_LABELS = { scene: 'Wallpaper', 'icon-set': 'Icon set', 'cursor-set': 'Cursor set' };

/** Returns every action that the palette currently offers. Reactive. */
export function getActions(desktop: DesktopContext): Action[] {
  const manifests = desktop.registry.runnable.value.map((record) => record.manifest);
  return [
    ...(desktop.registry.safe ? [] : manifests.filter(hasCode).flatMap(getCommandActions)),
    ...getDesktopActions(desktop),
    ...getAccountActions(desktop),
    ...getExtensionActions(desktop),
    ...getLayoutActions(desktop),
    ...manifests.flatMap((manifest) => getInstalledActions(desktop, manifest)),
    ...getWidgetActions(desktop),
    ...getCardActions(desktop),
  ];
}

function getCommandActions(manifest: CodeManifest): Action[] {
  return manifest.commands.map((command) => ({
    title: command.title + (command.form?.fields.length ? '…' : ''),
    group: manifest.label,
    icon: manifest,
    manifest,
    command,
  }));
}

function getDesktopActions(desktop: DesktopContext): Action[] {
  const { theme } = desktop.registry;
  const createAction = (
    title: string,
    icon: IconName,
    run: () => void,
    overrides?: Partial<Action>,
  ): Action => ({ title, group: 'Desktop', icon, run, ...overrides }) as Action;
  return [
    createAction('Add a widget…', 'plus', () => {
      desktop.pickerOpen.value = true;
    }),
    createAction('Open the Shop', 'bag', () => desktop.openShop(), { keywords: 'discover install upload' }),
    ...getKeys(SETTINGS_SECTIONS).map((section) => {
      const [title, keywords] = SETTINGS_SECTIONS[section];
      const run = (): void => {
        desktop.settingsSection.value = section;
      };
      return createAction(title, 'gear', run, { keywords, searchOnly: section !== 'appearance' });
    }),
    ...getKeys(THEME_ICONS).map((choice) =>
      createAction(`Use the ${choice} theme`, THEME_ICONS[choice], () => theme.set(choice), {
        keywords: 'appearance mode',
        searchOnly: choice === 'system' || choice === theme.mode.value,
      }),
    ),
    ...getKeys(SHOP_PAGES).map((page) =>
      createAction(`Shop: ${SHOP_PAGES[page]}`, 'bag', () => desktop.openShop({ page }), {
        searchOnly: true,
        keywords: SHOP_KEYWORDS[page],
      }),
    ),
    // Browsers show this prompt only after a user gesture on the page itself.
    ...(globalThis.Notification?.permission === 'default'
      ? [
          createAction('Allow system notifications', 'info', () => Notification.requestPermission(), {
            searchOnly: true,
          }),
        ]
      : []),
  ];
}

function getAccountActions(desktop: DesktopContext): Action[] {
  if (!desktop.server) return [];
  const client = desktop.server.client.value;
  const openAccount = (): void => {
    desktop.settingsSection.value = 'account';
  };
  const group = 'Account';
  if (!client?.user.value || client.status.value.state === 'expired') {
    return [{ title: 'Sign in', group, keywords: 'account log in sync', icon: 'globe', run: openAccount }];
  }
  const addDevice = (): void => {
    desktop.serverDialog.value = { kind: 'addDevice' };
  };
  const syncNow = async (): Promise<void> =>
    (await import('../account/sync-now.ts')).syncNow({ desktop, client });
  const sections = { ...ACCOUNT_SECTIONS, ...(isAdministrator(client.user.value.role) && ADMIN_SECTIONS) };
  return [
    { title: 'Add a device…', group, keywords: 'pair phone code', icon: 'plus', run: addDevice },
    { title: 'Sync now', group, icon: 'refresh', run: syncNow },
    ...Object.entries(sections).map(([section, [title, keywords]]): Action => {
      const run = (): void => {
        desktop.settingsSection.value = section;
      };
      return { title, group, keywords, icon: 'gear', searchOnly: true, run };
    }),
  ];
}

function getInstalledActions(desktop: DesktopContext, manifest: Manifest): Action[] {
  const { registry } = desktop;
  const { slug, label } = manifest;
  if (manifest.type === 'widget') return [];
  const common = { icon: manifest, keywords: manifest.tags.join(' ') };
  const views = hasCode(manifest)
    ? getViewActions(desktop, manifest, { slug, cardId: manifest.id }, label)
    : [];
  if (manifest.type === 'app') {
    return [{ ...common, title: `Open ${label}`, group: 'App', run: () => registry.use(slug) }, ...views];
  }
  const inUse = registry.inUse(manifest);
  const toggle = {
    ...common,
    title: `${inUse ? 'Stop using' : 'Use'} ${label}`,
    group: TYPE_LABELS[manifest.type],
    keywords: `${common.keywords} ${manifest.type === 'scene' ? 'scene background' : ''}`,
    run: () => (inUse ? registry.stopUsing(slug) : registry.use(slug)),
  };
  return [toggle, ...views];
}

function getWidgetActions({ registry }: DesktopContext): Action[] {
  return registry.widgets.value.map((widget) => {
    const onDesktop = registry.layout.enabled.value.includes(widget.id);
    return {
      title: `Add ${onDesktop ? 'another ' : ''}${widget.label}`,
      group: 'Widget',
      keywords: widget.description,
      icon: widget.record?.manifest ?? widget,
      searchOnly: onDesktop,
      run: () => registry.layout.add(widget.id),
    };
  });
}

function getCardActions(desktop: DesktopContext): Action[] {
  const { layout, widgets } = desktop.registry;
  return layout.cards.value.flatMap(({ id, widgetId, paused, number }): Action[] => {
    const widget = widgets.value.find((widget) => widget.id === widgetId);
    if (!widget) return [];
    const label = getCardLabel(widget.label, { number });
    const manifest = widget.record?.manifest;
    const common = { group: 'Card', icon: manifest ?? widget, searchOnly: true };
    const actions: Action[] = [
      {
        ...common,
        title: `${paused ? 'Resume' : 'Pause'} ${label}`,
        run: () => layout.update(id, { paused: paused ? undefined : true }),
      },
      {
        ...common,
        title: `Remove ${label}`,
        run: () => removeCard(desktop, id),
      },
    ];
    if (manifest?.type !== 'widget') return actions;
    if (manifest.inputs.length + manifest.outputs.length > 0) {
      const run = (): void => {
        desktop.wiringCardId.value = id;
      };
      actions.unshift({ ...common, title: `Connect ${label}`, keywords: 'wires ports', run });
    }
    return [
      ...getViewActions(desktop, manifest, { slug: manifest.slug, cardId: id }, label, paused),
      ...actions,
    ];
  });
}

function getViewActions(
  { registry }: DesktopContext,
  manifest: CodeManifest,
  target: ViewTarget,
  label: string,
  paused = false,
): Action[] {
  const { safe } = registry;
  const common = { group: manifest.type === 'widget' ? 'Card' : label, icon: manifest };
  // No fullscreen view is offered while one is open, because it would replace that one without checking for
  // unsaved work.
  const views =
    safe || paused || registry.fullscreenView.value
      ? []
      : manifest.views.filter(({ kind }) => kind === 'fullscreen');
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
  return hasSettingsDialog(manifest, paused)
    ? [{ ...common, title: `${label} settings`, run: openSettings }, ...actions]
    : actions;
}

function getKeys<Key extends string>(record: Record<Key, unknown>): Key[] {
  return Object.keys(record) as Key[];
}
