import type { WidgetContext } from '../../bundle/context.ts';
import { asDeskshopError, type ErrorCode } from '../../bundle/errors.ts';
import { type Grant, originsIn } from '../../bundle/permissions.ts';
import { type Connection, connectSandbox, type Loss } from '../../sandbox/connection.ts';
import type { Start, ToGuest, ToHost } from '../../sandbox/protocol.ts';
import { sourceOf } from '../log.ts';
import { createCaller } from './caller.ts';
import { createCalls } from './calls.ts';
import { onChange, refreshEvery, visibilityOf } from './follow.ts';
import { guardIfAllowed, offerReloadForFrames } from './guard.ts';
import { heldName } from './held-back.ts';
import { lookOf } from './look.ts';
import { createReceiver } from './receiver.ts';
import type { Place, Program, Stage } from './stage.ts';
import { gatherSupplies, type Supplies } from './supplies.ts';

/** One run of a program, from its frame's opening to its teardown. */
export interface Session {
  send(event: string, data?: unknown): void;
  /** Never rejects. Resolves when the teardown has run, or has had its time. */
  stop(): Promise<void>;
}

interface SessionEvents {
  mounted(): void;
  failed(code: ErrorCode, message: string, stack?: string): void;
  denied(grant: Grant): void;
  restart(delay: number): void;
}

const MOUNT_SECONDS = 12;
const TEARDOWN_MILLISECONDS = 3000;
const MAIN_VIEWS = { widget: 'card', app: 'window', scene: 'wallpaper' } as const;
/** In milliseconds. A frozen process needs a moment to be given up, or new frames would join it. */
const RESTARTS = { reset: 100, bystander: 1500 };
const LOSSES: Record<Exclude<Loss, keyof typeof RESTARTS>, [ErrorCode, string]> = {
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
  stage: Stage,
  program: Program,
  place: Place,
  turn: Promise<boolean>,
  events: SessionEvents,
): Session {
  const { manifest, entry } = program;
  const { target, container } = place;
  const view = manifest.views.find(({ name }) => name === target.view);
  const kind: WidgetContext['view'] = view?.kind ?? MAIN_VIEWS[manifest.type];
  const life = new AbortController();
  const gone = life.signal;
  let connection: Connection | undefined;
  /** Messages wait here until the frame has had its first. */
  let early: ToGuest[] | undefined = [];
  let stopping = false;
  let onMounted = (): void => {};
  let lateTimer: ReturnType<typeof setTimeout> | undefined;

  const post = (message: ToGuest): void => void (early ? early.push(message) : connection?.post(message));
  const send = (event: string, data?: unknown): void => post(['event', event, data]);
  const calls = createCalls(post, gone);
  const mounted = new Promise<void>((resolve) => {
    onMounted = resolve;
  });
  const line = { signal: gone, mounted, send, ask: calls.ask };
  const caller = createCaller(stage.host, program, target, line, (grant) => {
    const message = `A call was blocked, as the "${grant}" permission is not granted.`;
    stage.log.add({ source: sourceOf(manifest), kind: 'blocked', message });
    events.denied(grant);
  });
  const look = (): ReturnType<typeof lookOf> => lookOf(manifest, kind, stage.mode.peek());
  let receive: ReturnType<typeof createReceiver> | undefined;

  function end(): void {
    clearTimeout(lateTimer);
    connection?.close();
    life.abort();
    stage.callers.value = stage.callers.peek().filter((other) => other !== caller);
    if (stage.active.peek() === caller) stage.active.value = undefined;
  }

  function fail(code: ErrorCode, message: string, stack?: string): void {
    if (gone.aborted) return;
    end();
    if (!stopping) events.failed(code, message, stack);
  }

  function onMessage(message: ToHost, pressed = true): void {
    if (message[0] === 'failed') {
      const [, code, text, stack] = message;
      const shown = stage.log.redact(text).slice(0, 500);
      if (code === 'flooded') fail(...LOSSES.flooded);
      else fail(code === 'missing_mount' ? code : 'script_error', shown, stack);
    } else if (message[0] !== 'mounted') receive?.(message, pressed);
    else if (!stopping) {
      clearTimeout(lateTimer);
      onMounted();
      events.mounted();
    }
  }

  function onLost(loss: Loss): void {
    if (loss !== 'reset' && loss !== 'bystander') fail(...LOSSES[loss]);
    else {
      end();
      if (!stopping) events.restart(RESTARTS[loss]);
    }
  }

  /** Keeps the program told of the theme, its visibility and the rest. Gives whether it is visible now. */
  function keepInformed(onScreen: boolean): boolean {
    const isCovered = (): boolean => kind === 'card' && stage.host.fullscreen.value !== undefined;
    const visible = visibilityOf(container, onScreen, isCovered, gone);
    const repaint = (): void => {
      connection?.setScheme(look().scheme);
      send('look', look());
    };
    connection?.setScheme(look().scheme);
    onChange(stage.mode, repaint, gone);
    onChange(visible, (value) => send('visible', value), gone);
    onChange(stage.pointer.followed, (value) => send('pointer.follow', value), gone);
    if (stage.pointer.followed.peek()) send('pointer.follow', true);
    if (manifest.refreshInterval)
      refreshEvery(manifest.refreshInterval, visible, () => send('refresh'), gone);
    return visible.peek();
  }

  /** Gives the first message. Nothing may be awaited between this and its sending, or a write could be missed. */
  function begin({ space, given, files }: Supplies, onScreen: boolean): Start {
    receive = createReceiver({ stage, place, caller, space, calls, denied: events.denied });
    const started = entry && stage.heldBack.starting(heldName(target), entry.revision);
    if (started) gone.addEventListener('abort', started);
    // A mount that ends later still turns the card on.
    const late = `It has not finished starting after ${MOUNT_SECONDS} seconds.`;
    lateTimer = setTimeout(() => stopping || events.failed('timeout', late), MOUNT_SECONDS * 1000);
    queueMicrotask(() => {
      for (const message of early ?? []) connection?.post(message);
      early = undefined;
    });
    stage.callers.value = [...stage.callers.peek(), caller];
    return {
      ...{ manifest, view, kind, given, files, copy: target.copy },
      ...{ stored: new Map(space.values), room: space.room(), look: look(), visible: keepInformed(onScreen) },
    };
  }

  async function openInPage(supplies: Promise<Supplies>): Promise<void> {
    const [ready, onScreen, { connectInPage }] = await Promise.all([supplies, turn, import('./in-page.ts')]);
    if (gone.aborted) return;
    offerReloadForFrames(stage, manifest.label, gone);
    connection = connectInPage(container, program, () => begin(ready, onScreen), onMessage);
  }

  /** The frame loads while the supplies are being read. */
  async function openSandbox(supplies: Promise<Supplies>): Promise<void> {
    const onScreen = await turn;
    if (gone.aborted) return;
    guardIfAllowed(stage);
    connection = connectSandbox(container, {
      title: view?.title ?? manifest.label,
      origins: originsIn(entry?.grants ?? []),
      wrapperUrl: stage.wrapperUrl,
      background: kind === 'window' ? '#fff' : undefined,
      scheme: look().scheme,
      start: supplies.then(
        (ready) => () => ({ ...begin(ready, onScreen), parts: ready.parts }),
        () => undefined,
      ),
      receive: onMessage,
      onLost,
    });
  }

  const inPage = !entry || (caller.has('page') && manifest.type === 'widget' && manifest.format === 'odd');
  const supplies = gatherSupplies(stage, place, caller, entry, view);
  Promise.all([supplies, (inPage ? openInPage : openSandbox)(supplies)]).catch((error: unknown) => {
    const { code, message } = asDeskshopError(error, 'not_available');
    fail(code, message);
  });

  return {
    send,
    async stop() {
      stopping = true;
      if (!early) await calls.ask('stop', null, TEARDOWN_MILLISECONDS).catch(() => {});
      end();
    },
  };
}
