import type { PortableMount } from 'deskshop';
import { type Moment, newYear, untilNextChange } from './moment.ts';
import { deliver, plan } from './reminder.ts';
import { drawMoment, fieldValue, MARKUP } from './view.ts';

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-countdown';
  root.innerHTML = MARKUP;
  const [face, form] = root.children as unknown as [HTMLElement, HTMLFormElement];
  const [occasion, when] = form.children as unknown as [HTMLInputElement, HTMLInputElement];
  const edit = face.querySelector('button') as HTMLElement;
  let timeout: number | undefined;

  const chosen = () => ctx.storage.get<Moment>('moment');
  // Without leave to use the queue there is no reminder, and the desktop says so on the card.
  const ignoreRefusal = () => {};

  async function announce({ title }: Moment): Promise<void> {
    await ctx
      .notify?.({ title, body: 'The wait is over.' })
      .catch(() => ctx.toast?.(`${title}: the wait is over.`));
    ctx.ports?.emit('arrived', true);
  }

  function tick(): void {
    clearTimeout(timeout);
    const now = Date.now();
    const moment = chosen() ?? newYear(now);
    const left = moment.at - now;
    const seen = ctx.visible?.get() ?? true;
    if (seen) drawMoment(face, moment, now);
    // The reminder is due a hair after the moment, by the time that the request for it took.
    const wait =
      left <= 0 && left > -5000 ? 1000 : seen ? untilNextChange(left) : Math.min(Math.abs(left), 60_000);
    if (seen || (chosen() && left > -5000)) timeout = window.setTimeout(tick, wait);
    if (left <= 0 && ctx.queue) deliver(ctx.queue, moment, () => announce(moment)).catch(ignoreRefusal);
  }

  function update(): void {
    const moment = chosen();
    if (moment && ctx.queue) plan(ctx.queue, moment).catch(ignoreRefusal);
    root.dataset.colour = String(ctx.settings?.get().colour ?? 'Dusk');
    tick();
  }

  function showForm(shown: boolean): void {
    form.hidden = !shown;
    face.hidden = shown;
    (shown ? occasion : edit).focus();
  }

  edit.onclick = () => {
    occasion.value = chosen()?.title ?? '';
    when.value = fieldValue((chosen() ?? newYear(Date.now())).at);
    showForm(true);
  };
  form.onreset = () => showForm(false);
  form.onkeydown = ({ key }) => {
    if (key === 'Escape') form.reset();
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    const at = new Date(when.value).getTime();
    const before = chosen();
    // A new name for the same moment keeps its progress and its reminder.
    const setAt = before?.at === at ? before.setAt : Date.now();
    ctx.storage.set('moment', { version: 1, title: occasion.value.trim() || 'Countdown', at, setAt });
    showForm(false);
    update();
  };

  const stops = [ctx.storage.onChange?.(tick), ctx.visible?.onChange(tick), ctx.settings?.onChange(update)];
  update();

  return () => {
    clearTimeout(timeout);
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/countdown'] = mount;
