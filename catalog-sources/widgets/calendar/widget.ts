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
import { compareEvents, loadEvents, saveEvent } from './events.ts';
import { openImports } from './imports.ts';
import { findMatches } from './matching.ts';
import { findDayForKey, renderMonth } from './month.ts';
import { watchOverflow } from './overflow.ts';
import { createPanel, PANEL_MARKUP } from './panel.ts';
import { startReminders } from './reminders.ts';
import { listProblems, listSourceEvents, searchSources } from './source-events.ts';
import { assignHues } from './sources.ts';
import { openStore } from './storage.ts';
import { startSubscriptions } from './subscriptions.ts';
import { formatTiming } from './times.ts';

const MARKUP = `
<div class="face">
  <div class="date"><h2></h2><b></b></div>
  <button class="today">Today</button>
  <div class="agenda">
    <ul></ul>
    <button class="more" hidden></button>
    <button class="next"><time dir="auto"></time><span dir="auto"></span></button>
    <p class="loading" role="status" hidden></p>
    <button class="status" hidden></button>
    <input class="new" placeholder="Add “Lunch 1pm”" autocomplete="off" dir="auto">
    <button class="calendars" title="Calendars">
      <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M8 2 2 5.2l6 3.2 6-3.2zM2 8.2l6 3.2 6-3.2M2 11l6 3.2 6-3.2"/></svg>
    </button>
  </div>
  <div class="bar">
    <button class="back" aria-label="Previous month"></button>
    <span class="title" aria-live="polite"></span>
    <button class="forward" aria-label="Next month"></button>
  </div>
  <table role="grid"><tbody></tbody></table>
</div>${PANEL_MARKUP}`;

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
  const subscriptions = startSubscriptions(ctx, store, update);
  const imports = openImports(store, update);
  const listSources = () => assignHues([...subscriptions.list(), ...imports.list()]);
  const drawPanel = createPanel(root, {
    openSettings: ctx.settings?.open,
    refresh: subscriptions.refresh,
    importFile: imports.add,
    remove: imports.remove,
  });
  const reminders = startReminders(
    store,
    (day) =>
      listSourceEvents(
        listSources().filter(({ reminds }) => reminds),
        day,
      ),
    () => Number(ctx.settings?.get().remind ?? DEFAULT_LEAD_MINUTES),
    ({ title, body }) => void ctx.notify?.({ title, body }).catch(() => ctx.toast?.(`${title}: ${body}`)),
  );
  let knownToday = getToday();
  let selected = knownToday;
  let isStopped = false;
  let interval: number | undefined;

  const getWeekStart = () =>
    Number(ctx.settings?.get().weekStart) || getRegionalWeekStart(navigator.language);

  function draw(): void {
    const own = loadEvents(store);
    const sources = listSources();
    const listEvents = (day: Day) => [...own.on(day), ...listSourceEvents(sources, day)].sort(compareEvents);
    drawPanel(sources, (source) => listProblems(source, selected));
    find('h2').textContent = (selected === getToday() ? formatWeekday : formatShortWeekday)(selected);
    find('.date b').textContent = formatDayNumber(selected);
    agenda.show(selected, listEvents(selected));

    const next = Array.from({ length: DAYS_AHEAD }, (_, index) => addDays(selected, index + 1)).find(
      (day) => listEvents(day).length > 0,
    );
    find('.today').hidden = selected === getToday();
    find('.next').hidden = !next;
    if (next) {
      find('.next time').textContent = formatShortDate(next);
      find('.next span').textContent = listEvents(next)
        .map(({ title }) => title)
        .join(' · ');
      find('.next').onclick = () => select(next);
    }

    const hadFocus = find('tbody').querySelector(':focus');
    find('.title').textContent = formatMonth(selected);
    find('table').setAttribute('aria-label', formatMonth(selected));
    find('tbody').innerHTML = renderMonth(selected, getWeekStart(), listEvents);
    if (hadFocus) find('[aria-selected=true]').focus();
  }

  function update(): void {
    // A calendar may finish loading after the teardown.
    if (isStopped) return;
    draw();
    if (ctx.notify) reminders.check();
  }

  /** Events that are still to come are listed first, and then past ones from the latest. */
  function search(query: string): SearchResult[] {
    const { days, on } = loadEvents(store);
    const all = [...days.flatMap(on), ...searchSources(listSources(), query)];
    const events = [
      ...all.filter(({ day }) => day >= getToday()).sort((a, b) => a.day.localeCompare(b.day)),
      ...all.filter(({ day }) => day < getToday()).sort((a, b) => b.day.localeCompare(a.day)),
    ];
    return findMatches(query, events, ({ title, location = '' }) => [title, location]).map((event) => ({
      id: `${event.day} ${event.id}`,
      title: event.title,
      detail: [formatMediumDate(event.day), formatTiming(event), event.source?.name]
        .filter(Boolean)
        .join(' · '),
    }));
  }

  function select(day: Day): void {
    selected = day;
    draw();
    ctx.ports?.emit('date', day);
  }

  function tick(): void {
    // At midnight, the selection stays where it is if the user is typing or looking at another day.
    if (selected === knownToday && !(find('.agenda').querySelector('input:focus') && document.hasFocus()))
      selected = getToday();
    knownToday = getToday();
    if (ctx.visible?.get() !== false) subscriptions.update();
    update();
  }

  function tickWhileVisible(): void {
    clearInterval(interval);
    if (ctx.visible?.get() !== false) interval = window.setInterval(tick, 60_000);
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

  const teardowns = [
    ctx.onRefresh?.(() => {
      subscriptions.refresh();
      tick();
    }),
    ctx.visible?.onChange(() => {
      tickWhileVisible();
      tick();
    }),
    ctx.storage.onChange?.((key) => {
      if (key.startsWith('import:')) void imports.load();
      else if (/^(cache|checked):/.test(key)) subscriptions.loadCopies();
      else update();
    }),
    ctx.settings?.onChange(() => {
      subscriptions.update();
      update();
    }),
    ctx.onCommand?.('today', () => select(getToday())),
    ctx.search?.onQuery(search),
    ctx.search?.onChoose((choice) => {
      const [day = selected, id = ''] = choice.split(' ');
      select(day);
      agenda.reveal(id);
    }),
    reminders.stop,
    subscriptions.stop,
    watchOverflow(find('ul'), find('.more')),
  ];
  subscriptions.update();
  void imports.load();
  tickWhileVisible();
  update();

  return () => {
    isStopped = true;
    clearInterval(interval);
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/calendar'] = mount;
