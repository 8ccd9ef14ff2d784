/** Fetches the calendars in the settings, and keeps a copy of each for when it cannot be reached. */
import type { PortableMount } from 'deskshop';
import { isSameCalendar, openCopies, type StoredCopy } from './copies.ts';
import { assertOk, fetchSource } from './fetch-source.ts';
import type { Calendar } from './ics/calendar.ts';
import { readCalendar } from './ics/read.ts';
import { HOUR_MS, MINUTE_MS } from './ics/values.ts';
import { HUES, type Source } from './sources.ts';
import { deriveId, type Store } from './storage.ts';

type Setting = { url: string; name?: string; color?: string; remind?: boolean; login?: string | null };

interface Subscription extends Pick<Source, 'calendar' | 'fetchedAt' | 'failure' | 'warning'> {
  id: string;
  setting: Setting;
  request?: AbortController;
  attemptedAt: number;
  /** How many attempts in a row have failed. */
  failures: number;
}

interface Subscriptions {
  list(): Source[];
  /** Follows the settings, and fetches the calendars that are due. */
  update(): void;
  /** Fetches every calendar now, past any cache. */
  refresh(): void;
  /** Shows the copies that another tab or device saved. */
  loadCopies(): void;
  stop(): void;
}

const REFRESH_MS = 15 * MINUTE_MS;
/** The copies together leave most of the storage to the user's own events. */
const MAX_COPIES_LENGTH = 4 * 2 ** 20;

export function startSubscriptions(
  ctx: Parameters<PortableMount>[1],
  store: Store,
  onChange: () => void,
): Subscriptions {
  const copies = openCopies(store);
  let subscriptions = new Map<string, Subscription>();
  let knownSettings: string | undefined;

  const readCheckedAt = (id: string) => store.get<{ at: number }>(`checked:${id}`)?.at;

  async function loadCopy(subscription: Subscription): Promise<void> {
    // A damaged copy is replaced by the next reply.
    const calendar = await copies.load(`cache:${subscription.id}`).catch(() => undefined);
    const checkedAt = readCheckedAt(subscription.id);
    if (!calendar || (subscription.fetchedAt ?? 0) > (checkedAt ?? 0)) return;
    Object.assign(subscription, { calendar, fetchedAt: checkedAt });
    onChange();
  }

  async function saveCopy(
    subscription: Subscription,
    calendar: Calendar,
    at: number,
    isChanged: boolean,
  ): Promise<void> {
    const { id } = subscription;
    let room = MAX_COPIES_LENGTH;
    for (const [other, { data }] of store.list<StoredCopy>('cache:')) room -= other === id ? 0 : data.length;
    const isSaved = await copies.save(`cache:${id}`, calendar, room);
    subscription.warning = isSaved ? undefined : 'There is no room to keep it for when you are offline.';
    // Every write is sent to the user's other devices, so the time alone is written at most once an hour.
    if (isSaved && (isChanged || at - (readCheckedAt(id) ?? 0) >= HOUR_MS))
      store.set(`checked:${id}`, { at });
  }

  async function download(
    subscription: Subscription,
    signal: AbortSignal,
    cache?: RequestCache,
  ): Promise<void> {
    const { url, login } = subscription.setting;
    const headers: HeadersInit = {
      Accept: 'text/calendar, */*;q=0.8',
      ...(login && { Authorization: `Basic ${login}` }),
    };
    const { response, fetchedAt, staleReason } = await fetchSource(ctx, url, { headers, signal, cache });
    assertOk(response, url);
    const bytes = new Uint8Array(await response.arrayBuffer());
    if (signal.aborted) return;
    const calendar = readCalendar(
      bytes,
      response.headers.get('Content-Type')?.match(/charset="?([\w-]+)/i)?.[1],
    );
    subscription.failure = staleReason;
    if (staleReason && fetchedAt < (subscription.fetchedAt ?? 0)) return;
    const isChanged = !isSameCalendar(subscription.calendar, calendar);
    Object.assign(subscription, { fetchedAt }, isChanged && { calendar });
    await saveCopy(subscription, calendar, fetchedAt, isChanged);
  }

  async function fetchCalendar(subscription: Subscription, cache?: RequestCache): Promise<void> {
    subscription.request?.abort();
    const request = new AbortController();
    Object.assign(subscription, { request, attemptedAt: Date.now() });
    if (!subscription.calendar) await loadCopy(subscription);
    if (request.signal.aborted) return;
    try {
      await download(subscription, request.signal, cache);
    } catch (error) {
      if (!request.signal.aborted) subscription.failure = (error as Error).message;
    }
    if (request.signal.aborted) return;
    subscription.request = undefined;
    subscription.failures = subscription.failure ? subscription.failures + 1 : 0;
    onChange();
  }

  function isDue({ request, attemptedAt, failures }: Subscription): boolean {
    const delay = failures > 0 ? Math.min(REFRESH_MS, 2 ** failures * MINUTE_MS) : REFRESH_MS;
    return !request && Math.abs(Date.now() - attemptedAt) >= delay;
  }

  function followSettings(settings: Setting[]): void {
    const previous = subscriptions;
    subscriptions = new Map();
    for (const given of settings) {
      const setting = { ...given, url: given.url?.replace(/^webcals?:/i, 'https:') };
      if (!URL.canParse(setting.url)) continue;
      const id = deriveId(setting.url);
      if (subscriptions.has(id)) continue;
      const subscription = previous.get(id) ?? { id, setting, attemptedAt: 0, failures: 0 };
      if (subscription.failure || subscription.setting.login !== setting.login) subscription.attemptedAt = 0;
      subscriptions.set(id, Object.assign(subscription, { setting }));
    }
    for (const [id, { request }] of previous) if (!subscriptions.has(id)) request?.abort();
    for (const prefix of ['cache:', 'checked:']) {
      for (const id of store.list(prefix).keys()) if (!subscriptions.has(id)) store.remove(prefix + id);
    }
  }

  return {
    list: () =>
      [...subscriptions.values()].map(({ id, setting, request, calendar, fetchedAt, failure, warning }) => ({
        key: `cache:${id}`,
        name: setting.name?.trim() || calendar?.name || new URL(setting.url).host,
        hue: HUES[setting.color ?? ''],
        reminds: setting.remind !== false,
        isImported: false,
        isLoading: !!request,
        calendar,
        fetchedAt,
        failure,
        warning,
      })),
    update() {
      const settings = (ctx.settings?.get().calendars ?? []) as Setting[];
      if (JSON.stringify(settings) !== knownSettings) followSettings(settings);
      knownSettings = JSON.stringify(settings);
      for (const subscription of subscriptions.values())
        if (isDue(subscription)) void fetchCalendar(subscription);
    },
    refresh() {
      for (const subscription of subscriptions.values()) void fetchCalendar(subscription, 'no-cache');
      onChange();
    },
    loadCopies() {
      for (const subscription of subscriptions.values()) void loadCopy(subscription);
    },
    stop() {
      for (const { request } of subscriptions.values()) request?.abort();
    },
  };
}
