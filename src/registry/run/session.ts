import { grantedOrigins, type Permission } from '../../bundle/permissions.ts';
import { asDeskshopError, type ErrorCode } from '../../common/errors.ts';
import { canRunInPage } from '../../formats/list.ts';
import { type Connection, connectSandbox, type DisconnectReason } from '../../sandbox/connection.ts';
import type { FrameContract } from '../../sandbox/frame-contract.ts';
import type { GuestMessage, HostMessage, InitData } from '../../sandbox/protocol.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { Caller } from '../../services/types.ts';
import { logSource } from '../log.ts';
import { getAppearance } from './appearance.ts';
import { createCaller } from './caller.ts';
import { crashKey } from './crash-guard.ts';
import { offerReloadForFrames, restrictFramesIfAllowed } from './frame-restriction.ts';
import { observeVisibility, onChange, refreshEvery } from './observers.ts';
import { createReceiver } from './receiver.ts';
import { createHostRpc } from './rpc.ts';
import type { MountOptions, Program, RuntimeContext } from './runtime-context.ts';
import { loadStartupData, type StartupData } from './startup-data.ts';

/** One run of a program, from its frame's opening to its teardown. */
export interface Session {
  channel: Caller['channel'];
  /** Never rejects. Resolves when the teardown has run, or has had its time. */
  stop(): Promise<void>;
}

interface SessionEvents {
  mounted(): void;
  failed(code: ErrorCode, message: string, stack?: string): void;
  denied(permission: Permission): void;
  restart(delay: number): void;
}

const MOUNT_SECONDS = 12;
const TEARDOWN_MILLISECONDS = 3000;
const MAIN_VIEWS = { widget: 'card', app: 'window', scene: 'wallpaper' } as const;
/** In milliseconds. A frozen process needs a moment to be given up, or new frames would join it. */
const RESTARTS = { reset: 100, bystander: 1500 };
const LOSSES: Record<Exclude<DisconnectReason, keyof typeof RESTARTS>, [ErrorCode, string]> = {
  hung: ['hung', 'It stopped responding, perhaps in an endless loop, and was stopped.'],
  flooded: ['flooded', 'It sent the desktop too many messages, and was stopped.'],
  navigated: ['navigated', 'It tried to load another page in its place, and was stopped.'],
  suspect: [
    'not_available',
    'One of the widgets keeps freezing them all. Retry them one at a time to find it.',
  ],
};

/** `turn` is the container's `turnOf`. */
export function startSession(
  runtime: RuntimeContext,
  program: Program,
  options: MountOptions,
  turn: Promise<boolean>,
  events: SessionEvents,
): Session {
  const { manifest, record } = program;
  const { target, container } = options;
  const view = manifest.views.find(({ name }) => name === target.view);
  const kind: WidgetContext['view'] = view?.kind ?? MAIN_VIEWS[manifest.type];
  const life = new AbortController();
  const signal = life.signal;
  let connection: Connection | undefined;
  /** Messages wait here until the frame has had its first. */
  let early: HostMessage[] | undefined = [];
  let stopping = false;
  let onMounted = (): void => {};
  let lateTimer: ReturnType<typeof setTimeout> | undefined;

  const post = (message: HostMessage): void => void (early ? early.push(message) : connection?.post(message));
  const rpc = createHostRpc(post, signal);
  const frame = rpc.channel<FrameContract>('frame');
  const mounted = new Promise<void>((resolve) => {
    onMounted = resolve;
  });
  const line = { signal, mounted, channel: rpc.channel };
  const caller = createCaller(runtime.host, program, target, line, (permission) => {
    const message = `A call was blocked, as the "${permission}" permission is not granted.`;
    runtime.log.add({ source: logSource(manifest), kind: 'blocked', message });
    events.denied(permission);
  });
  const look = (): ReturnType<typeof getAppearance> => getAppearance(manifest, kind, runtime.mode.peek());
  let receive: ReturnType<typeof createReceiver> | undefined;

  function end(): void {
    clearTimeout(lateTimer);
    connection?.close();
    life.abort();
    runtime.host.callers.value = runtime.host.callers.peek().filter((other) => other !== caller);
    if (runtime.host.active.peek() === caller) runtime.host.active.value = undefined;
  }

  function fail(code: ErrorCode, message: string, stack?: string): void {
    if (signal.aborted) return;
    end();
    if (!stopping) events.failed(code, message, stack);
  }

  function onMessage(message: GuestMessage, pressed = true): void {
    if (message.type === 'failed') {
      const { code, message: text, stack } = message;
      const shown = runtime.log.redact(text).slice(0, 500);
      if (code === 'flooded') fail(...LOSSES.flooded);
      else fail(code === 'missing_mount' ? code : 'script_error', shown, stack);
    } else if (message.type !== 'mounted') receive?.(message, pressed);
    else if (!stopping) {
      clearTimeout(lateTimer);
      onMounted();
      events.mounted();
    }
  }

  function onLost(loss: DisconnectReason): void {
    if (loss !== 'reset' && loss !== 'bystander') fail(...LOSSES[loss]);
    else {
      end();
      if (!stopping) events.restart(RESTARTS[loss]);
    }
  }

  /** Keeps the program told of the theme, its visibility and the rest. Gives whether it is visible now. */
  function keepInformed(onScreen: boolean): boolean {
    const isCovered = (): boolean => kind === 'card' && runtime.host.fullscreenView.value !== undefined;
    const visible = observeVisibility(container, onScreen, isCovered, signal);
    const repaint = (): void => {
      connection?.setScheme(look().scheme);
      frame.send('appearance', look());
    };
    connection?.setScheme(look().scheme);
    onChange(runtime.mode, repaint, signal);
    onChange(visible, (value) => frame.send('visible', value), signal);
    onChange(runtime.pointer.followed, (value) => frame.send('trackPointer', value), signal);
    if (runtime.pointer.followed.peek()) frame.send('trackPointer', true);
    if (manifest.refreshInterval)
      refreshEvery(manifest.refreshInterval, visible, () => frame.send('refresh'), signal);
    return visible.peek();
  }

  /** Gives the first message. Nothing may be awaited between this and its sending, or a write could be missed. */
  function begin({ space, initialState, files }: StartupData, onScreen: boolean): InitData {
    receive = createReceiver({ runtime, options, caller, space, rpc, denied: events.denied });
    const started = record && runtime.crashGuard.starting(crashKey(target), record.revision);
    if (started) signal.addEventListener('abort', started);
    // A mount that ends later still turns the card on.
    const late = `It has not finished starting after ${MOUNT_SECONDS} seconds.`;
    lateTimer = setTimeout(() => stopping || events.failed('timeout', late), MOUNT_SECONDS * 1000);
    queueMicrotask(() => {
      for (const message of early ?? []) connection?.post(message);
      early = undefined;
    });
    runtime.host.callers.value = [...runtime.host.callers.peek(), caller];
    return {
      manifest,
      view,
      kind,
      files,
      initialState,
      cardId: target.cardId,
      stored: new Map(space.values),
      freeSpace: space.freeSpace(),
      appearance: look(),
      visible: keepInformed(onScreen),
    };
  }

  async function openInPage(supplies: Promise<StartupData>): Promise<void> {
    const [ready, onScreen, { connectInPage }] = await Promise.all([supplies, turn, import('./in-page.ts')]);
    if (signal.aborted) return;
    offerReloadForFrames(runtime, manifest.label, signal);
    connection = connectInPage(container, program, () => begin(ready, onScreen), onMessage);
  }

  /** The frame loads while the supplies are being read. */
  async function openSandbox(supplies: Promise<StartupData>): Promise<void> {
    const onScreen = await turn;
    if (signal.aborted) return;
    restrictFramesIfAllowed(runtime);
    connection = connectSandbox(container, {
      title: view?.title ?? manifest.label,
      origins: grantedOrigins(record?.grants ?? []),
      wrapperUrl: runtime.wrapperUrl,
      background: kind === 'window' ? '#fff' : undefined,
      scheme: look().scheme,
      start: supplies.then(
        (ready) => () => ({ ...begin(ready, onScreen), parts: ready.parts }),
        () => undefined,
      ),
      receive: onMessage,
      onDisconnect: onLost,
    });
  }

  const inPage = !record || (caller.has('page') && canRunInPage(manifest));
  const supplies = loadStartupData(runtime, options, caller, record, view);
  Promise.all([supplies, (inPage ? openInPage : openSandbox)(supplies)]).catch((error: unknown) => {
    const { code, message } = asDeskshopError(error, 'not_available');
    fail(code, message);
  });

  return {
    channel: rpc.channel,
    async stop() {
      stopping = true;
      if (!early) await frame.request('stop', null, TEARDOWN_MILLISECONDS).catch(() => {});
      end();
    },
  };
}
