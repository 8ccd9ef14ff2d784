import type { Json } from '../../bundle/bundle.ts';
import type { WidgetContext } from '../../bundle/context.ts';
import { asDeskshopError, DeskshopError, type ErrorCode } from '../../bundle/errors.ts';
import { describeGrant, type Grant, originsIn } from '../../bundle/permissions.ts';
import { type Connection, connectSandbox, type Loss } from '../../sandbox/connection.ts';
import runtime from '../../sandbox/guest/runtime.ts?guest';
import type { Start, ToGuest, ToHost } from '../../sandbox/protocol.ts';
import { serviceNamed } from '../../services/dispatch.ts';
import type { Caller } from '../../services/service.ts';
import { createCalls } from './calls.ts';
import { type Code, codeOf } from './code.ts';
import { onChange, refreshEvery, visibilityOf } from './follow.ts';
import { guardIfAllowed, offerReloadForFrames } from './guard.ts';
import { lookOf } from './look.ts';
import { createReceiver } from './receiver.ts';
import type { Place, Program, Stage } from './stage.ts';
import { turnOf } from './turns.ts';

/** One run of a program, from its frame's opening to its teardown. */
export interface Session {
  send(event: string, data?: unknown): void;
  /** Never rejects. Resolves when the teardown has run, or has had its time. */
  stop(): Promise<void>;
}

export interface SessionEvents {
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

export function startSession(stage: Stage, program: Program, place: Place, events: SessionEvents): Session {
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
  const has = (grant: Grant): boolean =>
    // A script of the page could do all of this by itself.
    !entry ||
    stage.host.entries
      .peek()
      .some((now) => now.manifest.slug === manifest.slug && now.grants.includes(grant));
  const caller: Caller = {
    ...target,
    manifest,
    signal: gone,
    mounted: new Promise((resolve) => {
      onMounted = resolve;
    }),
    has,
    require(grant) {
      if (has(grant)) return;
      events.denied(grant);
      throw new DeskshopError('permission_denied', `"${grant}" is not allowed: ${describeGrant(grant)}.`);
    },
    send,
    ask: calls.ask,
  };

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

  async function open(): Promise<void> {
    const inPage = !entry || (has('page') && manifest.type === 'widget' && manifest.format === 'odd');
    const loading: Promise<Code> = entry
      ? codeOf(stage.library, entry, view)
      : Promise.resolve({ files: new Map(), parts: [] });
    const [code, own, given] = await Promise.all([
      loading,
      stage.library.data.open(target.slug, target.copy),
      greet(stage, caller),
      turnOf(container),
    ]);
    const space = (await place.borrow?.(own, code.files, manifest)) ?? own;
    const { connectInPage } = inPage ? await import('./in-page.ts') : {};
    if (gone.aborted) return space.close();
    gone.addEventListener('abort', space.close.bind(space));

    const visible = visibilityOf(
      container,
      () => kind === 'card' && stage.host.fullscreen.value !== undefined,
      gone,
    );
    const look = (): ReturnType<typeof lookOf> => lookOf(manifest, kind, stage.mode.peek());
    const started = entry && stage.heldBack.starting(`${target.copy}/${target.view ?? ''}`, entry.revision);
    if (started) gone.addEventListener('abort', started);

    const receive = createReceiver({ stage, place, caller, space, calls, denied: events.denied });
    function onMessage(message: ToHost, pressed = true): void {
      if (message[0] === 'failed') {
        const [, code, text, stack] = message;
        if (code === 'flooded') fail(...LOSSES.flooded);
        else
          fail(code === 'missing_mount' ? code : 'script_error', stage.log.redact(text).slice(0, 500), stack);
      } else if (message[0] !== 'mounted') receive(message, pressed);
      else if (!stopping) {
        clearTimeout(lateTimer);
        onMounted();
        events.mounted();
      }
    }

    function begin(): Start {
      space.onChange((key, text) => send('stored', [key, text ?? null, space.room()]));
      // A mount that ends later still turns the card on.
      const late = `It has not finished starting after ${MOUNT_SECONDS} seconds.`;
      lateTimer = setTimeout(() => stopping || events.failed('timeout', late), MOUNT_SECONDS * 1000);
      queueMicrotask(() => {
        for (const message of early ?? []) connection?.post(message);
        early = undefined;
      });
      stage.callers.value = [...stage.callers.peek(), caller];
      return {
        ...{ manifest, view, kind, given, copy: target.copy, files: code.files },
        ...{ stored: new Map(space.values), room: space.room(), look: look(), visible: visible.peek() },
      };
    }

    if (inPage) offerReloadForFrames(stage, manifest.label, gone);
    else guardIfAllowed(stage);
    connection =
      connectInPage?.(container, program, begin, onMessage) ??
      connectSandbox(container, {
        title: view?.title ?? manifest.label,
        origins: originsIn(entry?.grants ?? []),
        wrapperUrl: stage.wrapperUrl,
        background: kind === 'window' ? '#fff' : undefined,
        scheme: look().scheme,
        start: () => ({ ...begin(), runtime, parts: code.parts }),
        receive: onMessage,
        onLost(loss) {
          if (loss !== 'reset' && loss !== 'bystander') return fail(...LOSSES[loss]);
          end();
          if (!stopping) events.restart(RESTARTS[loss]);
        },
      });

    const repaint = (): void => {
      connection?.setScheme(look().scheme);
      send('look', look());
    };
    onChange(stage.mode, repaint, gone);
    onChange(visible, (value) => send('visible', value), gone);
    gone.addEventListener(
      'abort',
      stage.pointer.followed.subscribe((value) => send('pointer.follow', value)),
    );
    if (manifest.refreshInterval)
      refreshEvery(manifest.refreshInterval, visible, () => send('refresh'), gone);
  }

  open().catch((error: unknown) => {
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

async function greet({ host, log }: Stage, caller: Caller): Promise<Record<string, Json>> {
  if (!caller.manifest.settings) return {};
  const settings = await serviceNamed(host, 'settings');
  log.redact = settings.redact ?? log.redact;
  return { settings: (await settings.greet?.(caller)) ?? {} };
}
