import type { Json } from '../../common/json.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import type { Unsubscribe } from '../../sdk/context.ts';
import { createListeners } from '../listeners.ts';
import type { Bus } from './guest-bus.ts';
import { answerRequest } from './guest-requests.ts';
import type { Extra } from './manifest.ts';
import type { SocialAdapter } from './social/adapter.ts';

type Callback = (value: unknown) => unknown;

/** Some widgets save only on a timer, every 5 s, so what the user did this recently may not be stored yet. */
const SAVE_DELAY_MS = 6000;

export interface WidgetSession {
  /** `window.WidgetAPI`. */
  api: object;
  /** What `onMount` and the handshake messages carry. */
  context(): object;
  setState(patch: unknown): void;
  mount(): void;
  destroy(): void;
}

export function createWidgetSession(guest: Guest, bus: Bus, social?: SocialAdapter): WidgetSession {
  const { ctx, cardId: instanceId } = guest;
  const { original, config, stage } = guest.manifest.extra as Extra;
  const callbacks = createListeners<[unknown]>(guest.report);
  const size = (): { width: number; height: number } => {
    const { width, height } = stage ?? ctx.size.get();
    return { width, height };
  };
  let mounted = false;
  let hasStateListener = false;
  let unsavedUntil = 0;
  let delayedEmit: ReturnType<typeof setTimeout> | undefined;

  // Each key is stored by itself, so two tabs that set different keys keep both.
  function getState(): Record<string, Json> {
    const state = Object.fromEntries(ctx.storage.keys().map((key) => [key, ctx.storage.get(key)]));
    return social?.toSafeState?.(state) ?? state;
  }
  // The whole state is read only for a listener, so that a write costs no more as the state grows.
  function emitState(): void {
    clearTimeout(delayedEmit);
    delayedEmit = undefined;
    if (hasStateListener) callbacks.emit('state', getState());
  }

  /** A change from elsewhere would replace what the widget has not saved. So it waits for that save, which is merged. */
  function emitWhenSaved(): void {
    const waitMs = unsavedUntil - performance.now();
    clearTimeout(delayedEmit);
    if (waitMs > 0) delayedEmit = setTimeout(emitWhenSaved, waitMs);
    else emitState();
  }

  function noteInput(): void {
    unsavedUntil = performance.now() + SAVE_DELAY_MS;
  }

  function setState(patch: unknown): void {
    const changes = Object.entries(social?.onState?.(Object(patch)) ?? Object(patch)).filter(
      ([key, value]) => JSON.stringify(value) !== guest.mirror.texts.get(key) && ctx.storage.set(key, value),
    );
    unsavedUntil = 0;
    // Only real changes are reported, or a listener that saves the state that it receives would loop forever.
    if (changes.length > 0 || delayedEmit !== undefined) emitState();
  }

  const context = (): object => ({
    instanceId,
    widgetId: original.id,
    canvasId: 'desktop',
    canvasMode: 'view',
    manifest: original,
    capabilities: original.capabilities ?? {},
    assetBaseUrl: ctx.pluginUrl,
    state: getState(),
    size: size(),
    config,
    inputs: config,
    settings: config,
  });

  const log =
    (level: 'log' | 'info' | 'debug' | 'warn' | 'error') =>
    (...values: unknown[]): void =>
      console[level](`[${guest.manifest.name}]`, ...values);

  const api = {
    instanceId,
    widgetId: original.id,
    getInstanceId: () => instanceId,
    onMount(callback: Callback): Unsubscribe {
      if (mounted) callback(context());
      return callbacks.add('mount', callback);
    },
    onDestroy: (callback: Callback) => callbacks.add('destroy', callback),
    getState,
    setState,
    onStateChange(callback: Callback): Unsubscribe {
      if (!hasStateListener) {
        ctx.storage.onChange(emitWhenSaved);
        for (const type of ['click', 'keydown', 'input'] as const) guest.listen(type, noteInput, true);
      }
      hasStateListener = true;
      return callbacks.add('state', callback);
    },
    onInput: bus.onInput,
    emitOutput: bus.emitOutput,
    emit: (name: string, payload?: unknown) => bus.emit(name, payload),
    emitEvent: (event: string | { type: string; payload?: unknown; scope?: string }, payload?: unknown) =>
      typeof event === 'string' ? bus.emit(event, payload) : bus.emit(event.type, event.payload, event.scope),
    on: bus.on,
    onEvent: bus.on,
    getSize: size,
    onResize: (callback: Callback) => ctx.size.onChange(() => callback(size())),
    requestClose: () => ctx.close(),
    request: (action: string, data?: unknown) => answerRequest(guest, action, data, social),
    getAssetUrl(path: string): string {
      const found = guest.resolve(path, guest.manifest.entry) ?? guest.resolve(path);
      return found ? guest.url(found) : new URL(path, ctx.pluginUrl).href;
    },
    log: log('log'),
    info: log('info'),
    debug: log('debug'),
    warn: log('warn'),
    error: log('error'),
  };

  return {
    api,
    context,
    setState,
    mount() {
      mounted = true;
      callbacks.emit('mount', context());
    },
    destroy: () => void callbacks.emit('destroy', undefined),
  };
}
