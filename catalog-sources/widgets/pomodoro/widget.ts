import type { PortableMount } from 'deskshop';
import { minutesIn, recentDays, record, type Session, sessionOf } from './history.ts';
import {
  advance,
  DEFAULT_PLAN,
  FIRST_TIMER,
  isRunning,
  type Plan,
  type Timer,
  timeLeft,
  toggle,
} from './timer.ts';
import { drawStatus, drawTime, drawWeek, MARKUP, PHASE_NAMES } from './view.ts';

/** A round that is abandoned sooner than this was a slip of the finger. */
const SHORTEST_SESSION_SECONDS = 60;
/** Timeouts stand still while the computer sleeps, so even a hidden timer looks at the clock this often. */
const LONGEST_WAIT = 30_000;

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-pomodoro';
  root.innerHTML = MARKUP;
  let timeout: number | undefined;
  let nextTask = '';
  let sentHistory = '';

  const plan = (): Plan => ({ ...DEFAULT_PLAN, ...ctx.settings?.get() });
  const timer = (): Timer => ctx.storage.get<Timer>('timer') ?? FIRST_TIMER;

  function save(next: Timer): void {
    ctx.storage.set('timer', next);
    update();
  }

  function update(): void {
    drawStatus(root, timer(), plan(), nextTask);
    drawWeek(root, recentDays(ctx.storage, 7));
    sendHistory();
    tick();
  }

  function tick(): void {
    clearTimeout(timeout);
    const current = timer();
    drawTime(root, current, plan());
    if (!current.run || !isRunning(current)) return;
    const left = timeLeft(current.run, Date.now());
    if (left === 0) {
      finish(current);
      return;
    }
    // Hidden tabs wake a little late, and not together, so that one tab alone announces the end.
    const seen = ctx.visible?.get() ?? !document.hidden;
    const unseenWait = left > LONGEST_WAIT ? LONGEST_WAIT : left + 300 + Math.random() * 700;
    timeout = window.setTimeout(tick, seen ? left % 1000 || 1000 : unseenWait);
  }

  function leave(next: Timer): void {
    const { phase, run } = timer();
    const session = phase === 'focus' && run && sessionOf(run, Date.now());
    if (session && session.seconds >= SHORTEST_SESSION_SECONDS) record(ctx.storage, session);
    save(next);
  }

  function finish(ended: Timer): void {
    const next = advance(ended, plan());
    leave(next);
    if (ended.phase === 'focus') ctx.ports?.emit('finished', true);
    if (ctx.settings?.get().notify === false) return;
    const title = `${PHASE_NAMES[ended.phase]} is over`;
    const body = next.phase === 'focus' ? 'Ready for the next round?' : 'Time for a break.';
    ctx.notify?.({ title, body }).catch(() => ctx.toast?.(title));
  }

  function sendHistory(): void {
    const points = recentDays(ctx.storage, 30).map((day) => ({ x: day.date, y: minutesIn(day) }));
    if (JSON.stringify(points) === sentHistory) return;
    sentHistory = JSON.stringify(points);
    ctx.ports?.emit('history', { id: ctx.storage.get('seriesId'), label: 'Focus', unit: 'min', points });
  }

  function sessions(): Session[] {
    const { phase, run } = timer();
    const past = recentDays(ctx.storage, 366).flatMap((day) => day.sessions);
    return phase === 'focus' && run ? [...past, { ...sessionOf(run, Date.now()), endedAt: null }] : past;
  }

  async function findNextTask(): Promise<void> {
    // The to-do widget is optional: without it, or without leave to call it, a round has no task.
    const reply = await ctx.calls?.call('todo', 'list', null, { range: '^1.0.0' }).catch(() => null);
    const todos = (Array.isArray(reply) ? reply : []) as { text: string; done: boolean }[];
    nextTask = todos.find((todo) => !todo.done)?.text ?? '';
    drawStatus(root, timer(), plan(), nextTask);
  }

  const actions = {
    toggle: () => save(toggle(timer(), plan(), Date.now(), nextTask)),
    skip: () => leave(advance(timer(), plan())),
    // Reset restarts the phase; pressed again, it restarts the whole cycle.
    reset: () => leave(timer().run ? { ...timer(), run: undefined } : FIRST_TIMER),
  };
  for (const [name, action] of Object.entries(actions)) {
    root.querySelector(`.${name}`)?.addEventListener('click', action);
  }

  // A chart tells this copy's history from another's by its id.
  if (!ctx.storage.get('seriesId')) ctx.storage.set('seriesId', `pomodoro-${Date.now()}`);
  const stops = [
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
    ctx.calls?.expose('sessions', sessions),
    ctx.events?.subscribe('todo.changed', findNextTask),
  ];
  update();
  void findNextTask();

  return () => {
    clearTimeout(timeout);
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/pomodoro'] = mount;
