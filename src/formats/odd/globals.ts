import { createHooks, defaultHooks } from '@wordpress/hooks';
import type { Mount } from '../../sdk/context.ts';
import type { WidgetDefinition } from '../native/mount-table.ts';

type Tree = Record<string, unknown>;
type Listener = (payload?: unknown) => void;

interface OddStore {
  getState(): Tree;
  get(path: string): unknown;
  /** Merges a patch into the state, or sets the value at a dotted path. */
  set(patch: Tree | string, value?: unknown): void;
  subscribe(path: string | Listener, listener?: Listener): () => void;
}

interface OddEvents {
  NAMES: Record<string, string>;
  emit(name: string, payload?: unknown): void;
  on(name: string, listener: Listener): () => void;
  once(name: string, listener: Listener): () => void;
  log(): { name: string; payload: unknown; time: number }[];
}

export interface OddGlobals {
  __odd: { api: Tree; events: OddEvents; store: OddStore };
  wp: { hooks?: unknown; i18n?: Tree; desktop?: Tree };
  desktopModeWidgets?: Record<string, Mount>;
}

export interface OddHost {
  toast(text: string, duration?: number): void;
  report(error: unknown, source?: string): void;
  registerWidget(definition: WidgetDefinition): void;
}

const MAX_LOGGED_EVENTS = 100;

/** Puts `__odd` and `wp` on the window, in the page or a frame. Existing members are not replaced. */
export function provideOddGlobals(host: OddHost): OddGlobals {
  const scope = window as unknown as OddGlobals;
  scope.__odd ??= {} as OddGlobals['__odd'];
  scope.wp ??= {};
  const { __odd: odd, wp } = scope;
  odd.events ??= createEvents(host);
  odd.store ??= createStore(host);
  odd.api ??= {
    version: '2.4.0',
    toast: (text: unknown, options?: { duration?: number }) => host.toast(String(text), options?.duration),
  };
  wp.hooks ??= { ...defaultHooks, createHooks, defaultHooks };
  wp.i18n ??= createI18n();
  wp.desktop ??= { registerWidget: host.registerWidget };
  return scope;
}

function createBus(host: OddHost): Pick<OddEvents, 'emit' | 'on'> {
  const listeners = new Set<[string, Listener]>();
  return {
    emit(name, payload) {
      for (const [subscribed, listener] of [...listeners]) {
        try {
          if (subscribed === name) listener(payload);
        } catch (error) {
          host.report(error);
        }
      }
    },
    on(name, listener) {
      const pair: [string, Listener] = [name, listener];
      listeners.add(pair);
      return () => listeners.delete(pair);
    },
  };
}

function createEvents(host: OddHost): OddEvents {
  const { emit, on } = createBus(host);
  const log: ReturnType<OddEvents['log']> = [];
  on('odd.error', (payload) => {
    const { err, source } = Object(payload);
    host.report(err ?? payload, source);
  });
  return {
    NAMES: {
      ERROR: 'odd.error',
      SCENE_CHANGED: 'odd.scene-changed',
      ICON_SET_CHANGED: 'odd.icon-set-changed',
    },
    on,
    log: () => [...log],
    emit(name, payload) {
      if (log.push({ name, payload, time: Date.now() }) > MAX_LOGGED_EVENTS) log.shift();
      emit(name, payload);
    },
    once(name, listener) {
      const off = on(name, (payload) => {
        off();
        listener(payload);
      });
      return off;
    },
  };
}

function createStore(host: OddHost): OddStore {
  const bus = createBus(host);
  let state: Tree = { user: {}, registries: {}, runtime: {} };
  const get = (path: string): unknown =>
    path ? path.split('.').reduce<unknown>((value, key) => Object(value)[key], state) : state;
  return {
    get,
    getState: () => state,
    set(patch, value) {
      const tree =
        typeof patch === 'string'
          ? patch.split('.').reduceRight((inner, key) => ({ [key]: inner }), value)
          : patch;
      state = deepMerge(state, tree) as Tree;
      bus.emit('');
    },
    subscribe(path, listener) {
      const read = (): unknown => get(typeof path === 'string' ? path : '');
      let last = read();
      return bus.on('', () => {
        if (read() === last) return;
        last = read();
        (typeof path === 'function' ? path : listener)?.(last);
      });
    },
  };
}

function deepMerge(old: unknown, patch: unknown): unknown {
  if (Object(patch).constructor !== Object || !patch) return patch;
  const changes = Object.entries(patch).map(([key, value]) => [key, deepMerge(Object(old)[key], value)]);
  return { ...(old as Tree), ...Object.fromEntries(changes) };
}

/** No translations are loaded, so each function returns its input. */
function createI18n(): Tree {
  const identity = (text: string): string => text;
  const pluralize = (one: string, many: string, count: number): string => (count === 1 ? one : many);
  return { __: identity, _x: identity, _n: pluralize, _nx: pluralize, isRTL: () => false, sprintf };
}

function sprintf(format: string, ...values: unknown[]): string {
  let next = 0;
  return format.replace(/%(?:(\d+)\$)?(0?\d*)(?:\.(\d+))?([%sdf])/g, (_, position, width, digits, kind) => {
    if (kind === '%') return kind;
    const value = values[position ? position - 1 : next++];
    const number = kind === 'd' ? Math.trunc(Number(value)) : Number(value);
    const text = kind === 's' ? value : digits ? number.toFixed(digits) : number;
    return String(text).padStart(Number(width), width[0] === '0' ? '0' : ' ');
  });
}
