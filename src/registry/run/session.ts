import { isPagePath } from '../../bundle/paths.ts';
import type { Need } from '../../bundle/permissions.ts';
import { asDeskshopError, type ErrorCode } from '../../common/errors.ts';
import { canRunInPage } from '../../formats/list.ts';
import { SHARE_PREF } from '../../protocol/data-keys.ts';
import { type Connection, connectSandbox, type DisconnectReason } from '../../sandbox/connection.ts';
import type { FrameContract } from '../../sandbox/frame-contract.ts';
import type { GuestMessage, HostMessage, InitData } from '../../sandbox/protocol.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { Caller, FrameActivity } from '../../services/types.ts';
import { getLogSource } from '../log.ts';
import { getBackground, getScheme } from './appearance.ts';
import { createCaller } from './caller.ts';
import { getCrashKey } from './crash-guard.ts';
import { hasFocus } from './frame-methods.ts';
import { offerReloadForFrames, restrictFramesIfAllowed } from './frame-restriction.ts';
import { markStarting } from './mark-starting.ts';
import type { Navigation } from './navigation.ts';
import { createReceiver } from './receiver.ts';
import { createHostRpc } from './rpc.ts';
import type { MountOptions, Program, RuntimeContext } from './runtime-context.ts';
import { sendUpdates } from './send-updates.ts';
import type { Measurements } from './start-queue.ts';
import { loadStartupData, type StartupData } from './startup-data.ts';

/** One run of a program, from its frame's opening to its teardown. */
export interface Session {
  channel: Caller['channel'];
  /** Never rejects. Resolves when the teardown has run, or has timed out. */
  stop(): Promise<void>;
}

interface SessionOptions extends MountOptions {
  /** The result of `waitForTurn` for the container. */
  turn: Promise<Measurements>;
  navigation: Navigation;
  /** The origins that the frame may connect to. */
  origins: string[];
}

interface SessionEvents {
  mounted(): void;
  failed(code: ErrorCode, message: string, stack?: string): void;
  denied(need: Need): void;
  restart(delayMs: number): void;
}

const MOUNT_TIMEOUT_SECONDS = 12;
const TEARDOWN_TIMEOUT_MS = 3000;
const MAIN_VIEWS = { widget: 'card', app: 'window', scene: 'wallpaper' } as const;
/** The browser needs a moment to end a frozen process, or new frames would join it. */
const RESTART_DELAYS_MS = { reset: 100, sharedProcess: 1500 };
const DISCONNECT_ERRORS: Record<
  Exclude<DisconnectReason, keyof typeof RESTART_DELAYS_MS>,
  [ErrorCode, string]
> = {
  hung: ['hung', 'It stopped responding, perhaps in an endless loop, and was stopped.'],
  flooded: ['flooded', 'It sent the desktop too many messages, and was stopped.'],
  navigated: ['navigated', 'It tried to load another page in its place, and was stopped.'],
  suspect: [
    'not_available',
    'One of the widgets keeps freezing them all. Retry them one at a time to find it.',
  ],
};

export function startSession(
  runtime: RuntimeContext,
  program: Program,
  options: SessionOptions,
  events: SessionEvents,
): Session {
  const { manifest, record } = program;
  const { target, container, turn, navigation } = options;
  const view = manifest.views.find(({ name }) => name === target.view);
  const kind: WidgetContext['view'] = view?.kind ?? MAIN_VIEWS[manifest.type];
  const controller = new AbortController();
  const { signal } = controller;
  let connection: Connection | undefined;
  /** Messages wait here until the frame has been sent its first message. */
  let queuedMessages: HostMessage[] | undefined = [];
  let stopping = false;
  let onMounted = (): void => {};
  let mountTimer: ReturnType<typeof setTimeout> | undefined;

  function post(message: HostMessage): void {
    if (queuedMessages) queuedMessages.push(message);
    else connection?.post(message);
  }
  const rpc = createHostRpc(post, signal);
  const frame = rpc.channel<FrameContract>('frame');
  const mounted = new Promise<void>((resolve) => {
    onMounted = resolve;
  });
  const activity: FrameActivity = {
    startedAt: performance.now(),
    inputAt: 0,
    get isStopping() {
      return stopping;
    },
    hasFocus: () => document.hasFocus() && hasFocus(container),
    restart: () => !stopping && events.restart(0),
  };
  const callerConnection = { signal, mounted, activity, channel: rpc.channel };
  const caller = createCaller(runtime.host, program, target, callerConnection, (need) => {
    const message = need.startsWith('private:')
      ? `The server refused a request, as no administrator has allowed ${need.slice('private:'.length)}.`
      : `A call was blocked, as the "${need}" permission is not granted.`;
    runtime.log.add({ source: getLogSource(manifest), kind: 'blocked', message });
    events.denied(need);
  });
  let receive: ReturnType<typeof createReceiver> | undefined;

  function end(): void {
    clearTimeout(mountTimer);
    connection?.close();
    controller.abort();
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
      const redacted = runtime.log.redact(text).slice(0, 500);
      if (code === 'flooded') fail(...DISCONNECT_ERRORS.flooded);
      else fail(code === 'missing_mount' ? code : 'script_error', redacted, stack);
    } else if (message.type === 'navigationState') navigation.saveState(message.url, message.sessionJson);
    else if (message.type !== 'mounted') receive?.(message, pressed);
    else if (!stopping) {
      clearTimeout(mountTimer);
      onMounted();
      events.mounted();
    }
  }

  function onDisconnect(reason: DisconnectReason): void {
    if (reason !== 'reset' && reason !== 'sharedProcess') fail(...DISCONNECT_ERRORS[reason]);
    else {
      end();
      if (!stopping) events.restart(RESTART_DELAYS_MS[reason]);
    }
  }

  /** Each page gets a session of its own, as it would get a new document. */
  function navigate(url: string | undefined, hasLostCode = false): void {
    if (stopping) return;
    if (!navigation.navigate(url)) {
      fail('navigated', 'It kept reloading itself, and was stopped.');
      return;
    }
    if (hasLostCode) end();
    events.restart(0);
  }

  const setScheme = (scheme: string): void => connection?.setScheme(scheme);

  /** Returns the first message. Nothing may be awaited before it is sent, or the frame could miss a write. */
  function createInitData({ space, initialState, files }: StartupData, measured: Measurements): InitData {
    receive = createReceiver({ runtime, options, caller, space, rpc, denied: events.denied, navigate });
    if (record) markStarting(runtime.crashGuard, getCrashKey(target), record.revision, signal);
    // If the mount finishes after this timeout, the card still recovers.
    const timeoutMessage = `It has not finished starting after ${MOUNT_TIMEOUT_SECONDS} seconds.`;
    mountTimer = setTimeout(() => {
      if (!stopping) events.failed('timeout', timeoutMessage);
    }, MOUNT_TIMEOUT_SECONDS * 1000);
    queueMicrotask(() => {
      for (const message of queuedMessages ?? []) connection?.post(message);
      queuedMessages = undefined;
    });
    runtime.host.callers.value = [...runtime.host.callers.peek(), caller];
    return {
      manifest,
      view,
      kind,
      files,
      initialState,
      uniqueId: target.cardId,
      cardId: runtime.host.layout.getGuestId(target.cardId),
      stored: new Map(space.values),
      freeSpace: space.getFreeSpace(),
      ...sendUpdates(runtime, { manifest, kind, container, frame, signal, measured, setScheme }),
      hasMenu: !!options.onMenu,
      navigation: navigation.getState(),
    };
  }

  async function openInPage(startupData: Promise<StartupData>): Promise<void> {
    const [data, measured, { connectInPage }] = await Promise.all([
      startupData,
      turn,
      import('./in-page.ts'),
    ]);
    if (signal.aborted) return;
    offerReloadForFrames(runtime, manifest.label, signal);
    connection = connectInPage(container, program, () => createInitData(data, measured), onMessage);
  }

  /** The frame loads while the startup data is being read. */
  async function openSandbox(startupData: Promise<StartupData>): Promise<void> {
    const measured = await turn;
    if (signal.aborted) return;
    restrictFramesIfAllowed(runtime);
    const entry = view?.entry ?? manifest.entry;
    const connect = (needsUrl: boolean): Connection =>
      connectSandbox(container, {
        title: view?.title ?? manifest.label,
        origins: options.origins,
        frameUrl: runtime.frameUrl,
        needsUrl,
        background: getBackground(manifest, kind, entry),
        scheme: getScheme(manifest, runtime.theme.mode.peek()),
        ready: startupData.then(
          (data) =>
            data.usesLocation && !needsUrl
              ? undefined
              : () => ({ ...createInitData(data, measured), scripts: data.scripts }),
          () => undefined,
        ),
        receive: onMessage,
        onDisconnect,
        onNavigate: (url) => navigate(url, true),
      });
    // A real URL costs a request and a wrapper, so a script gets one only if its code turns out to need it.
    connection = connect(isPagePath(entry));
    if (isPagePath(entry) || !(await startupData).usesLocation || signal.aborted) return;
    connection.close();
    connection = connect(true);
  }

  // Other people write a shared card's data, so it stays in the sandbox.
  const inPage =
    !record ||
    (caller.has('page') &&
      canRunInPage(manifest) &&
      !runtime.host.prefs.get(`${SHARE_PREF}${target.cardId}`));
  const startupData = loadStartupData(runtime, options, caller, record, view);
  Promise.all([startupData, (inPage ? openInPage : openSandbox)(startupData)]).catch((error: unknown) => {
    const { code, message } = asDeskshopError(error, 'not_available');
    fail(code, message);
  });

  return {
    channel: rpc.channel,
    async stop() {
      stopping = true;
      if (!queuedMessages && !signal.aborted)
        await frame.request('stop', null, TEARDOWN_TIMEOUT_MS).catch(() => {});
      end();
    },
  };
}
