import type { PortableMount } from 'deskshop';
import { openAddressSettings } from './address-settings.ts';
import { guessSelection } from './guess.ts';
import { createPoller } from './poller.ts';
import { createReading, type Reading } from './reading.ts';
import { appendPoint, type Point, readCache, readHistory, recordPoint, saveCache } from './saved.ts';
import { readFormat, readSelection, type Selection } from './selection.ts';
import { fetchReply, type Reply } from './source.ts';
import { deriveId, openStore, type Store } from './storage.ts';

const DEFAULT_INTERVAL_MS = 5 * 60_000;
const MIN_POINT_GAP_MS = 60_000;
/** The data route writes this key, as plain JSON with no version. */
const PUSHED_KEY = 'value';

export type State =
  | { name: 'empty' | 'loading' }
  | { name: 'error'; message: string; isAboutFields?: boolean }
  | {
      name: 'ready';
      reading: Reading;
      history: Point[];
      /** It comes from a reply that the source has just sent or confirmed. */
      isCurrent: boolean;
      stale?: { time: number; reason: string };
    };

export interface Model {
  store: Store;
  getUrl(): string | undefined;
  getReply(): Reply | undefined;
  /** Returns the user's selection, or else a guess. */
  getSelection(): Selection | undefined;
  getState(): State;
  /** Stores the current number in its history, and the reading for a start with no network. */
  record(state: State): void;
  openSettings(): void;
  /** Loads the reply, again if need be. */
  load(): void;
  stop(): void;
}

/** Keeps the reply up to date, for the card or the editor. `hasNewReply` is set once for each reply. */
export function createModel(
  ctx: Parameters<PortableMount>[1],
  onChange: (hasNewReply: boolean) => void,
): Model {
  const store = openStore(ctx);
  const settings = openAddressSettings(ctx, store, {
    question: 'The address of an API that answers with JSON',
    toSettings: ([url]) => ({ url }),
    onChange: load,
  });
  const getUrl = () => (settings.get().url as string | null) || undefined;
  const getInterval = () => (getUrl() ? Number(settings.get().interval) || DEFAULT_INTERVAL_MS : undefined);
  const poller = createPoller(ctx, getInterval, refresh);
  let loadedUrl: string | undefined;
  let reply: Reply | undefined;
  let guess: Selection | undefined;
  let problem: string | undefined;
  /** The pushed value was already there when the card started, so its time is not known. */
  let isOldPush = false;

  const getSelection = () => readSelection(store) ?? guess;
  const getHistoryId = () =>
    deriveId(JSON.stringify([getUrl(), getSelection()?.field, readFormat(store).meaning === 'fraction']));
  const getCacheId = () => deriveId(JSON.stringify([getUrl(), readSelection(store), readFormat(store)]));

  function setReply(next: Reply | undefined): void {
    const hasNewReply = next !== undefined && next.fetchedAt !== reply?.fetchedAt;
    reply = next;
    guess = next && guessSelection(next.json, getUrl() ? guess : undefined);
    problem = next?.staleReason;
    onChange(hasNewReply);
  }

  function readPushed(isLive: boolean): void {
    isOldPush = !isLive;
    const json = ctx.storage.get(PUSHED_KEY);
    // Two pushes may arrive within a millisecond.
    const fetchedAt = Math.max(Date.now(), (reply?.fetchedAt ?? 0) + 1);
    setReply(json === null ? undefined : { json, fetchedAt });
  }

  async function refresh(signal: AbortSignal): Promise<void> {
    if (!getUrl()) return;
    try {
      const next = await fetchReply(ctx, settings.get(), signal);
      if (!signal.aborted) setReply(next);
    } catch (error) {
      if (signal.aborted) return;
      problem = (error as Error).message;
      onChange(false);
    }
  }

  function load(): void {
    if (loadedUrl !== getUrl()) reply = guess = undefined;
    loadedUrl = getUrl();
    if (!reply) problem = undefined;
    if (loadedUrl) onChange(false);
    else readPushed(false);
    poller.restart();
  }

  function toPoint(reading: Reading, { fetchedAt }: Reply): Point | undefined {
    const value = 'output' in reading ? reading.output?.value : undefined;
    const isRecorded = !getUrl() && isOldPush && readHistory(store, getHistoryId()).at(-1)?.[1] === value;
    return value === undefined || isRecorded ? undefined : [fetchedAt, value];
  }

  function getState(): State {
    const selection = getSelection();
    const toStale = (time: number) => (problem === undefined ? undefined : { time, reason: problem });
    if (!reply || !selection) {
      if (!getUrl()) return { name: 'empty' };
      const cache = readCache(store, getCacheId());
      if (!cache) return problem === undefined ? { name: 'loading' } : { name: 'error', message: problem };
      const history = readHistory(store, getHistoryId());
      return {
        name: 'ready',
        reading: cache.reading,
        history,
        isCurrent: false,
        stale: toStale(cache.fetchedAt),
      };
    }
    try {
      const reading = createReading(reply.json, selection, readFormat(store));
      const point = toPoint(reading, reply);
      const stored = readHistory(store, getHistoryId());
      const history = point ? appendPoint(stored, point) : stored;
      return {
        name: 'ready',
        reading,
        history,
        isCurrent: problem === undefined,
        stale: toStale(reply.fetchedAt),
      };
    } catch (error) {
      return { name: 'error', message: (error as Error).message, isAboutFields: true };
    }
  }

  function record(state: State): void {
    // The last value of a field that has gone must not come back at the next start.
    if (state.name === 'error' && state.isAboutFields && readCache(store, getCacheId()))
      store.remove('cache');
    if (state.name !== 'ready' || !state.isCurrent || !reply) return;
    const point = toPoint(state.reading, reply);
    if (point) recordPoint(store, getHistoryId(), point, getUrl() ? MIN_POINT_GAP_MS : 0);
    if (getUrl())
      saveCache(store, { sourceId: getCacheId(), reading: state.reading, fetchedAt: reply.fetchedAt });
  }

  const stopWatching = ctx.storage.onChange?.((key) => {
    if (key !== PUSHED_KEY) onChange(false);
    else if (!getUrl()) readPushed(true);
  });

  return {
    store,
    getUrl,
    getReply: () => reply,
    getSelection,
    getState,
    record,
    openSettings: settings.open,
    load,
    stop() {
      stopWatching?.();
      settings.stop();
      poller.stop();
    },
  };
}
