import type { PortableMount } from 'deskshop';
import { createChime } from './chime.ts';
import { findMatches } from './matching.ts';
import { getDelayToNextChange, getNextNewYear, type Moment } from './moment.ts';
import { deliverReminder, scheduleReminder } from './reminder.ts';
import { openStore } from './storage.ts';
import { describeMoment, drawMoment, MARKUP, toDateTimeValue } from './view.ts';

/**
 * A reminder becomes due slightly after its moment, because enqueuing it takes time.
 * The queue is therefore polled every second for this long after the moment.
 */
const REMINDER_POLL_WINDOW_MS = 5000;

function getTickDelay(remainingMs: number, isVisible: boolean): number {
  if (remainingMs <= 0 && remainingMs > -REMINDER_POLL_WINDOW_MS) return 1000;
  return isVisible ? getDelayToNextChange(remainingMs) : Math.min(Math.abs(remainingMs), 60_000);
}

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-countdown';
  root.innerHTML = MARKUP;
  const [face, form] = root.children as unknown as [HTMLElement, HTMLFormElement];
  const [titleInput, dateInput] = form.children as unknown as [HTMLInputElement, HTMLInputElement];
  const editButton = face.querySelector('button') as HTMLElement;
  const store = openStore(ctx);
  const chime = createChime(root);
  let timeout: number | undefined;

  const readMoment = () => store.get<Moment>('moment');
  // Without the queue permission there is no reminder, and the desktop says so on the card.
  const ignoreRejection = () => {};

  async function announce({ title, at }: Moment): Promise<void> {
    if (ctx.settings?.get().sound !== false) chime.play(at);
    await ctx
      .notify?.({ title, body: 'The wait is over.' })
      .catch(() => ctx.toast?.(`${title}: the wait is over.`));
    ctx.ports?.emit('arrived', true);
  }

  function tick(): void {
    clearTimeout(timeout);
    const now = Date.now();
    const moment = readMoment() ?? getNextNewYear(now);
    const remainingMs = moment.at - now;
    const isVisible = ctx.visible?.get() ?? true;
    if (isVisible) drawMoment(face, moment, now);
    if (isVisible || (readMoment() && remainingMs > -REMINDER_POLL_WINDOW_MS)) {
      timeout = window.setTimeout(tick, getTickDelay(remainingMs, isVisible));
    }
    if (remainingMs <= 0 && ctx.queue)
      deliverReminder(ctx.queue, moment, () => announce(moment)).catch(ignoreRejection);
  }

  function update(): void {
    const moment = readMoment();
    if (moment && ctx.queue) scheduleReminder(ctx.queue, moment).catch(ignoreRejection);
    root.dataset.colour = String(ctx.settings?.get().colour ?? 'Dusk');
    tick();
  }

  function showForm(shown: boolean): void {
    form.hidden = !shown;
    face.hidden = shown;
    (shown ? titleInput : editButton).focus();
  }

  editButton.onclick = () => {
    titleInput.value = readMoment()?.title ?? '';
    dateInput.value = toDateTimeValue((readMoment() ?? getNextNewYear(Date.now())).at);
    showForm(true);
  };
  form.onreset = () => showForm(false);
  form.onkeydown = ({ key, isComposing, keyCode }) => {
    // While an input method is composing, Escape cancels only that. Safari marks it only by the key code.
    if (key === 'Escape' && !isComposing && keyCode !== 229) form.reset();
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    const at = new Date(dateInput.value).getTime();
    const before = readMoment();
    // Renaming a moment keeps its progress and its reminder.
    const setAt = before?.at === at ? before.setAt : Date.now();
    store.set('moment', { title: titleInput.value.trim() || 'Countdown', at, setAt });
    showForm(false);
    update();
  };

  const teardowns = [
    ctx.storage.onChange?.(tick),
    ctx.visible?.onChange(tick),
    ctx.settings?.onChange(update),
    ctx.search?.onQuery((query) =>
      findMatches(query, [readMoment() ?? getNextNewYear(Date.now())], ({ title }) => [title]).map(
        (moment) => ({
          title: moment.title,
          detail: describeMoment(moment, Date.now()),
        }),
      ),
    ),
  ];
  update();

  return () => {
    clearTimeout(timeout);
    chime.close();
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/countdown'] = mount;
