import type { PortableMount } from 'deskshop';
import { createChime } from './chime.ts';
import { countMinutes, readRecentDays, type Session, saveSession, toSession } from './history.ts';
import { getSeriesId } from './series-id.ts';
import { openStore } from './storage.ts';
import {
  advance,
  DEFAULT_PLAN,
  getRemainingMs,
  INITIAL_TIMER,
  isRunning,
  type Plan,
  type Timer,
  toggle,
} from './timer.ts';
import { drawStatus, drawTime, drawWeek, MARKUP, PHASE_NAMES } from './view.ts';

/** A round that is abandoned sooner than this was probably started by mistake, and is not saved. */
const MIN_SESSION_SECONDS = 60;
/** Timeouts are paused while the computer sleeps, so even a hidden timer checks the clock this often. */
const MAX_TICK_DELAY_MS = 30_000;

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-pomodoro';
  root.innerHTML = MARKUP;
  const store = openStore(ctx);
  const chime = createChime(root);
  let timeout: number | undefined;
  let nextTask = '';
  let sentHistory = '';

  const readPlan = (): Plan => ({ ...DEFAULT_PLAN, ...ctx.settings?.get() });
  const readTimer = (): Timer => store.get<Timer>('timer') ?? INITIAL_TIMER;

  function save(next: Timer): void {
    if (store.set('timer', next)) update();
  }

  function update(): void {
    drawStatus(root, readTimer(), readPlan(), nextTask);
    drawWeek(root, readRecentDays(store, 7));
    sendHistory();
    tick();
  }

  function tick(): void {
    clearTimeout(timeout);
    const current = readTimer();
    drawTime(root, current, readPlan());
    if (!current.run || !isRunning(current)) return;
    const remainingMs = getRemainingMs(current.run, Date.now());
    if (remainingMs === 0) {
      finish(current);
      return;
    }
    // Hidden tabs wait for a short, random extra time, so that only one tab announces the end.
    const isVisible = ctx.visible?.get() ?? !document.hidden;
    const hiddenDelayMs =
      remainingMs > MAX_TICK_DELAY_MS ? MAX_TICK_DELAY_MS : remainingMs + 300 + Math.random() * 700;
    timeout = window.setTimeout(tick, isVisible ? remainingMs % 1000 || 1000 : hiddenDelayMs);
  }

  function endPhase(next: Timer): void {
    const { phase, run } = readTimer();
    const session = phase === 'focus' && run && toSession(run, Date.now());
    if (session && session.seconds >= MIN_SESSION_SECONDS) saveSession(store, session);
    save(next);
  }

  function finish(ended: Timer): void {
    const next = advance(ended, readPlan());
    endPhase(next);
    if (ended.phase === 'focus') ctx.ports?.emit('finished', true);
    if (ended.run && ctx.settings?.get().sound !== false) chime.play(ended.run.endsAt);
    if (ctx.settings?.get().notify === false) return;
    const title = `${PHASE_NAMES[ended.phase]} is over`;
    const body = next.phase === 'focus' ? 'Ready for the next round?' : 'Time for a break.';
    ctx.notify?.({ title, body }).catch(() => ctx.toast?.(title));
  }

  function sendHistory(): void {
    const points = readRecentDays(store, 30).map((day) => ({ x: day.date, y: countMinutes(day) }));
    if (JSON.stringify(points) === sentHistory) return;
    sentHistory = JSON.stringify(points);
    const id = getSeriesId(ctx);
    ctx.ports?.emit('history', { id, label: 'Focus', unit: 'min', points });
  }

  function listSessions(): Session[] {
    const { phase, run } = readTimer();
    const past = readRecentDays(store, 366).flatMap((day) => day.sessions);
    return phase === 'focus' && run ? [...past, { ...toSession(run, Date.now()), endedAt: null }] : past;
  }

  async function findNextTask(): Promise<void> {
    // The to-do widget is optional: without it, or without permission to call it, a round has no task.
    const reply = await ctx.calls?.call('todo', 'list', null, { range: '^1.0.0' }).catch(() => null);
    const todos = (Array.isArray(reply) ? reply : []) as { text: string; done: boolean }[];
    nextTask = todos.find((todo) => !todo.done)?.text ?? '';
    drawStatus(root, readTimer(), readPlan(), nextTask);
  }

  const actions = {
    toggle: () => save(toggle(readTimer(), readPlan(), Date.now(), nextTask)),
    skip: () => endPhase(advance(readTimer(), readPlan())),
    // Reset restarts the phase; pressed again, it restarts the whole cycle.
    reset: () => endPhase(readTimer().run ? { ...readTimer(), run: undefined } : INITIAL_TIMER),
  };
  for (const [name, action] of Object.entries(actions)) {
    root.querySelector(`.${name}`)?.addEventListener('click', action);
  }

  const teardowns = [
    ctx.storage.onChange?.(update),
    ctx.settings?.onChange(update),
    ctx.visible?.onChange(update),
    ctx.onRefresh?.(update),
    ctx.onCommand?.('toggle', actions.toggle),
    ctx.onCommand?.('skip', actions.skip),
    ctx.ports?.on('toggle', actions.toggle),
    ctx.ports?.onWire(() => {
      sentHistory = '';
      sendHistory();
    }),
    ctx.calls?.expose('sessions', listSessions),
    ctx.events?.subscribe('todo.changed', findNextTask),
  ];
  update();
  void findNextTask();

  return () => {
    clearTimeout(timeout);
    chime.close();
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/pomodoro'] = mount;
