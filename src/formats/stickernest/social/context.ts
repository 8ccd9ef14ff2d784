import { DEFAULT_ROOM, SOCIAL_LIMITS } from '../../../protocol/social-limits.ts';
import type { Guest } from '../../../sandbox/guest/guest.ts';
import type { Social, SocialEvent, SocialOwnProfile } from '../../../sdk/social.ts';
import { METHOD_NAMES } from '../../../services/social/method-names.ts';
import type { Extra } from '../manifest.ts';
import type { WidgetLink } from './adapter.ts';
import { createFailureReporter } from './failures.ts';
import { toSafeData } from './safe-text.ts';
import type { SavedLists } from './saved-lists.ts';
import type { SocialUsage } from './usage.ts';

/** What a widget passed. The page validates each field. */
export type Data = Record<string, unknown>;
type Handlers<Result> = Record<string, (data: Data) => Result>;

/** One area of the social layer. */
export interface Feature {
  /** Requests, by their name after `social:`. No event is delivered while one of `reads` is under way. */
  reads?: Handlers<Promise<object>>;
  writes?: Handlers<Promise<object>>;
  /** What the widget emits, and what it sends on its outputs. */
  emits?: Handlers<void>;
  outputs?: Handlers<void>;
  /** Each returns the value to deliver. */
  inputs?: Record<string, (value: unknown) => unknown>;
  /** Pushes what a widget that only listens needs. It runs after the mount, and on each `reset`. */
  load?(): Promise<void>;
  /** Takes back what was pushed, because the user has signed out or social features are off. */
  clear?(): void;
  onEvent?(event: SocialEvent): void;
  onState?(patch: Data): void;
}

export interface Context extends WidgetLink, SocialUsage {
  /** `ctx.social`, with every text in its results made safe. */
  social: Omit<Social, 'onEvent'>;
  /** The user, once they have been read. */
  me: SocialOwnProfile | undefined;
  /** The widget's name for the canvas that it is on. */
  canvasId: string;
  config: Data;
  hasInput(port: string): boolean;
  getState(key: string): unknown;
  saveList: SavedLists['save'];
  /** Runs work after the reads and events before it. */
  enqueue<T>(work: () => T | Promise<T>): Promise<T>;
  /** Like `enqueue`, for work that nobody waits for. A failure is shown to the user. */
  run(work: () => unknown): void;
  fail(error: unknown, summary?: string): void;
  /** Shows the user as being in a canvas or channel, if the widget may. */
  join(place: string): void;
}

/** A desktop is one canvas, which every widget is told is `desktop`. */
const DESKTOP_CANVAS = 'desktop';

export const asText = (value: unknown): string => (typeof value === 'string' ? value : '');

export function toRoom(place: unknown): string {
  return !place || place === DESKTOP_CANVAS ? DEFAULT_ROOM : String(place);
}

export function toPaging({ limit, offset }: Data, defaultLimit = 20): { limit: number; offset: number } {
  return {
    limit: Math.min(Number(limit) || defaultLimit, SOCIAL_LIMITS.pageSize),
    offset: Number(offset) || 0,
  };
}

export async function readMe(context: Context): Promise<SocialOwnProfile> {
  context.me ??= await context.social.getMe();
  return context.me;
}

function makeSafe(social: Social, onResult: () => void): Context['social'] {
  const methods = METHOD_NAMES.map((name) => [
    name,
    async (options: never) => {
      const result = await (social[name](options) as Promise<unknown>).catch((error: Error) => {
        throw Object.assign(error, { message: toSafeData(error.message) });
      });
      onResult();
      return toSafeData(result);
    },
  ]);
  return Object.fromEntries(methods);
}

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

export function createContext(
  guest: Guest,
  link: WidgetLink,
  usage: SocialUsage,
  lists: SavedLists,
): Context {
  const { ctx, manifest } = guest;
  const { config } = manifest.extra as Extra;
  let queue: Promise<unknown> = Promise.resolve();

  const context: Context = {
    ...link,
    ...usage,
    social: makeSafe(ctx.social, lists.markServed),
    me: undefined,
    canvasId: asText(ctx.storage.get('canvasId')) || asText(config.canvasId) || DESKTOP_CANVAS,
    config,
    hasInput: (port) => manifest.inputs.some(({ id }) => id === port),
    getState: lists.get,
    saveList: lists.save,
    enqueue(work) {
      let isAsync = false;
      const result = queue.then(() => {
        const value = work();
        isAsync = value instanceof Promise;
        return value;
      });
      // A reply is posted in a task of its own, and the widget must have it before the next event.
      queue = result.catch(() => {}).then(() => (isAsync ? nextTask().then(nextTask) : undefined));
      return result;
    },
    run: (work) => void context.enqueue(work).catch(context.fail),
    fail: createFailureReporter(guest),
    join(place) {
      const room = toRoom(place);
      const mayJoin = room === DEFAULT_ROOM || usage.permissions.includes('social-write');
      context.social.setRoom({ room: mayJoin ? room : null }).catch(context.fail);
    },
  };
  return context;
}
