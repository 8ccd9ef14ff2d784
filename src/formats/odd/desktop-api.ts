import type { BundleType } from '../../bundle/bundle.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import type { Unsubscribe } from '../../sdk/context.ts';
import { APPLIED_PREFS } from '../../services/desktop/applied-prefs.ts';
import type { BundleSummary, DesktopContract, DesktopSnapshot } from '../../services/desktop/contract.ts';
import { pickAnother, readShuffle } from '../../services/desktop/prefs.ts';

interface OddGlobals {
  odd?: object;
  __odd: {
    api: object;
    events: {
      emit(name: string, payload: unknown): void;
      on(name: string, listener: (change: { from: string; to: string }) => void): Unsubscribe;
    };
    store: { set(patch: object): void };
  };
}

type AppliedType = keyof typeof APPLIED_PREFS;

const UNAVAILABLE = {
  setAudioReactive: 'the desktop does not listen to the microphone',
  showAttention: 'use toast or setBadge instead',
  openOsSettings: 'there is no such window',
  requestMaximize: 'only the user sizes windows',
  diagnosticsSnapshot: 'diagnostics are for the user alone',
};

/**
 * Adds the desktop's calls to `window.__odd.api`. As in ODD, none throws: an unsupported call returns
 * `false`, and logs why.
 */
export function addDesktopApi(guest: Guest): void {
  const globals = window as unknown as OddGlobals;
  const { api, events, store } = globals.__odd;
  const config = globals.odd ?? {};
  globals.odd = config;
  const channel = guest.channel<DesktopContract>('desktop');
  let desktop = guest.initialState.desktop as DesktopSnapshot;

  const list = (type: BundleType): BundleSummary[] => desktop.installed.filter((item) => item.type === type);
  const find = (type: BundleType, name: unknown): BundleSummary | null =>
    list(type).find(({ slug, id }) => name === slug || name === id) ?? null;

  function update(next: DesktopSnapshot): void {
    const before = desktop;
    desktop = next;
    const user = {
      wallpaper: next.scene,
      iconSet: next.iconSet,
      cursorSet: next.cursorSet,
      shuffle: next.shuffle,
    };
    const registries = {
      scenes: list('scene'),
      iconSets: list('icon-set'),
      cursorSets: list('cursor-set'),
      apps: list('app'),
    };
    Object.assign(config, user, registries, { scene: next.scene, installedWidgets: list('widget') });
    store.set({ user, registries });
    for (const [type, pref] of Object.entries(APPLIED_PREFS)) {
      if (before[pref] !== next[pref])
        events.emit(`odd.${type}-changed`, { from: before[pref], to: next[pref] });
    }
  }

  /** Sends the call even without the permission, so that the desktop can offer it to the user. */
  function change<Method extends keyof DesktopContract['methods']>(
    ...call: Parameters<typeof channel.notify<Method>>
  ): boolean {
    channel.notify<Method>(...call);
    return desktop.mayChange;
  }

  function use(type: BundleType, name: unknown): boolean {
    const slug = find(type, name)?.slug;
    if (slug !== undefined) return change('use', { type, slug });
    // Without the permission, other widgets may be hidden from it.
    return type === 'widget' && !desktop.mayChange && change('use', { type, slug: String(name) });
  }

  function apply(type: AppliedType, name: unknown): boolean {
    const slug = name === 'none' || name === '' ? '' : find(type, name)?.slug;
    if (slug === undefined || slug === desktop[APPLIED_PREFS[type]]) return false;
    if (!(slug ? use(type, slug) : change('reset', { types: [type] }))) return false;
    update({ ...desktop, [APPLIED_PREFS[type]]: slug });
    return true;
  }

  function setShuffle(options: object | undefined): boolean {
    const shuffle = readShuffle({ minutes: desktop.shuffle.minutes, ...options });
    if (!change('setShuffle', shuffle)) return false;
    update({ ...desktop, shuffle });
    return true;
  }

  function reportUnavailable(call: string, reason: string): false {
    guest.report(codedError('not_available', `__odd.api.${call} is not available here: ${reason}.`));
    return false;
  }

  function savePrefs(patch: Record<string, unknown> = {}, done?: (prefs: object | null) => void): void {
    for (const [name, value] of Object.entries(patch)) {
      if (name === 'wallpaper' || name === 'scene') apply('scene', value);
      else if (name === 'iconSet') apply('icon-set', value);
      else if (name === 'cursorSet') apply('cursor-set', value);
      else if (name === 'shuffle') setShuffle(Object(value));
      else reportUnavailable(`savePrefs({${name}})`, 'the desktop has no such preference');
    }
    queueMicrotask(() => done?.(desktop.mayChange ? { ...config } : null));
  }

  const onChange = (type: AppliedType) => (listener: (slug: string) => void) =>
    events.on(`odd.${type}-changed`, ({ to }) => listener(to));

  for (const [call, reason] of Object.entries(UNAVAILABLE))
    Object.assign(api, { [call]: () => reportUnavailable(call, reason) });
  Object.assign(api, {
    config,
    scenes: () => list('scene'),
    sceneBySlug: (slug: unknown) => find('scene', slug),
    currentScene: () => desktop.scene,
    setScene: (slug: unknown) => apply('scene', slug),
    onSceneChange: onChange('scene'),
    shuffle(): boolean {
      const slugs = list('scene').map(({ slug }) => slug);
      return apply('scene', pickAnother(slugs, desktop.scene));
    },
    setShuffle,
    iconSets: () => list('icon-set'),
    iconSetBySlug: (slug: unknown) => find('icon-set', slug),
    currentIconSet: () => desktop.iconSet,
    setIconSet: (slug: unknown) => apply('icon-set', slug),
    onIconSetChange: onChange('icon-set'),
    cursorSets: () => list('cursor-set'),
    cursorSetBySlug: (slug: unknown) => find('cursor-set', slug),
    currentCursorSet: () => desktop.cursorSet,
    setCursorSet: (slug: unknown) => apply('cursor-set', slug),
    resetDecorations: () => change('reset', { types: ['icon-set', 'cursor-set'] }),
    savePrefs,
    installedWidgets: () => list('widget'),
    mountWidget: (id: unknown) => use('widget', id),
    tidyWidgets: () => change('tidyWidgets'),
    apps: () => list('app'),
    appBySlug: (slug: unknown) => find('app', slug),
    openApp: (slug: unknown) => use('app', slug),
    openPanel: () => change('openShop'),
    notice(message: unknown): boolean {
      guest.ctx.toast(String(message));
      return true;
    },
    setBadge(_item: unknown, count: unknown): boolean {
      if (guest.manifest.type !== 'app')
        return reportUnavailable('setBadge', 'only an app has an icon to badge');
      channel.notify('setBadge', { count: Number(count) || 0 });
      return true;
    },
    isTouchOnly: () => matchMedia('(hover: none) and (pointer: coarse)').matches,
  });
  update(desktop);
  channel.on('changed', update);
}
