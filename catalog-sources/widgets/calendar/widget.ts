import type { PortableMount, SearchResult } from 'deskshop';
import { createAgenda } from './agenda.ts';
import {
  addDays,
  addMonths,
  createFormatter,
  type Day,
  formatDayNumber,
  getRegionalWeekStart,
  getToday,
} from './dates.ts';
import { loadEvents, saveEvent } from './events.ts';
import { findMatches } from './matching.ts';
import { findDayForKey, renderMonth } from './month.ts';
import { watchOverflow } from './overflow.ts';
import { startReminders } from './reminders.ts';
import { openStore } from './storage.ts';
import { formatTiming } from './times.ts';

const MARKUP = `
<div class="face">
  <div class="date"><h2></h2><b></b></div>
  <button class="today">Today</button>
  <div class="agenda">
    <ul></ul>
    <button class="more" hidden></button>
    <button class="next"><time dir="auto"></time><span dir="auto"></span></button>
    <input class="new" placeholder="Add “Lunch 1pm”" autocomplete="off" dir="auto">
  </div>
  <div class="bar">
    <button class="back" aria-label="Previous month"></button>
    <span class="title" aria-live="polite"></span>
    <button class="forward" aria-label="Next month"></button>
  </div>
  <table role="grid"><tbody></tbody></table>
</div>`;

const DAYS_AHEAD = 90;
const DEFAULT_LEAD_MINUTES = 10;

const formatWeekday = createFormatter({ weekday: 'long' });
/** Beside the Today button, there is no room for the whole name. */
const formatShortWeekday = createFormatter({ weekday: 'short' });
const formatMonth = createFormatter({ month: 'long', year: 'numeric' });
const formatShortDate = createFormatter({ month: 'short', day: 'numeric' });
const formatMediumDate = createFormatter({
  weekday: 'short',
  month: 'short',
  day: 'numeric',
  year: 'numeric',
});

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-calendar';
  root.innerHTML = MARKUP;
  const find = (selector: string) => root.querySelector(selector) as HTMLElement;
  const store = openStore(ctx);
  const agenda = createAgenda(find('ul'), find('.new') as HTMLInputElement, (day, id, text) => {
    const isSaved = saveEvent(store, day, id, text);
    update();
    return isSaved;
  });
  const reminders = startReminders(
    store,
    () => Number(ctx.settings?.get().remind ?? DEFAULT_LEAD_MINUTES),
    ({ title, body }) => void ctx.notify?.({ title, body }).catch(() => ctx.toast?.(`${title}: ${body}`)),
  );
  let knownToday = getToday();
  let selected = knownToday;

  const getWeekStart = () =>
    Number(ctx.settings?.get().weekStart) || getRegionalWeekStart(navigator.language);

  function draw(): void {
    const events = loadEvents(store);
    const hasEvents = (day: Day) => events.on(day).length > 0;
    find('h2').textContent = (selected === getToday() ? formatWeekday : formatShortWeekday)(selected);
    find('.date b').textContent = formatDayNumber(selected);
    agenda.show(selected, events.on(selected));

    const next = Array.from({ length: DAYS_AHEAD }, (_, index) => addDays(selected, index + 1)).find(
      hasEvents,
    );
    find('.today').hidden = selected === getToday();
    find('.next').hidden = !next;
    if (next) {
      find('.next time').textContent = formatShortDate(next);
      find('.next span').textContent = events
        .on(next)
        .map(({ title }) => title)
        .join(' · ');
      find('.next').onclick = () => select(next);
    }

    const hadFocus = find('tbody').querySelector(':focus');
    find('.title').textContent = formatMonth(selected);
    find('table').setAttribute('aria-label', formatMonth(selected));
    find('tbody').innerHTML = renderMonth(selected, getWeekStart(), hasEvents);
    if (hadFocus) find('[aria-selected=true]').focus();
  }

  function update(): void {
    draw();
    if (ctx.notify) reminders.check();
  }

  /** Events that are still to come are listed first, and then past ones from the latest. */
  function search(query: string): SearchResult[] {
    const { days, on } = loadEvents(store);
    const past = days.filter((day) => day < getToday());
    const events = [...days.slice(past.length), ...past.reverse()].flatMap(on);
    return findMatches(query, events, ({ title }) => [title]).map((event) => ({
      id: `${event.day} ${event.id}`,
      title: event.title,
      detail: [formatMediumDate(event.day), formatTiming(event)].filter(Boolean).join(' · '),
    }));
  }

  function select(day: Day): void {
    selected = day;
    draw();
    ctx.ports?.emit('date', day);
  }

  function refresh(): void {
    // At midnight, the selection stays where it is if the user is typing or looking at another day.
    if (selected === knownToday && !(find('.agenda').querySelector('input:focus') && document.hasFocus()))
      selected = getToday();
    knownToday = getToday();
    update();
  }

  find('.back').onclick = () => select(addMonths(selected, -1));
  find('.forward').onclick = () => select(addMonths(selected, 1));
  find('.today').onclick = () => {
    select(getToday());
    find('[aria-selected=true]').focus();
  };
  find('table').onclick = ({ target }) => {
    const day = (target as Element).closest('td')?.dataset.day;
    if (day) select(day);
  };
  find('table').onkeydown = (event) => {
    const isRightToLeft = getComputedStyle(root).direction === 'rtl';
    const day = findDayForKey(event, selected, getWeekStart(), isRightToLeft);
    if (day) select(day);
    else if (event.key === 'Enter') agenda.focus();
    else return;
    event.preventDefault();
  };

  const interval = ctx.onRefresh ? undefined : setInterval(refresh, 60_000);
  const teardowns = [
    ctx.onRefresh?.(refresh),
    ctx.visible?.onChange(refresh),
    ctx.storage.onChange?.(update),
    ctx.settings?.onChange(update),
    ctx.onCommand?.('today', () => select(getToday())),
    ctx.search?.onQuery(search),
    ctx.search?.onChoose((choice) => {
      const [day = selected, id = ''] = choice.split(' ');
      select(day);
      agenda.reveal(id);
    }),
    reminders.stop,
    watchOverflow(find('ul'), find('.more')),
  ];
  update();

  return () => {
    clearInterval(interval);
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/calendar'] = mount;
