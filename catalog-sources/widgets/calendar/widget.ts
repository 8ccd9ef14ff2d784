import type { PortableMount } from 'deskshop';
import { addDays, addMonths, type Day, dayNumber, formatter, regionalWeekStart, today } from './dates.ts';
import { dayAfterKey, fullDate, monthMarkup } from './month.ts';

const MARKUP = `
<div class="face">
  <div class="date"><h2></h2><b></b></div>
  <button class="today">Today</button>
  <div class="notes">
    <input placeholder="Add a note" autocomplete="off" dir="auto">
    <button class="next"><time></time><span dir="auto"></span></button>
  </div>
  <div class="bar">
    <button class="back" aria-label="Previous month"></button>
    <span class="title" aria-live="polite"></span>
    <button class="forward" aria-label="Next month"></button>
  </div>
  <table role="grid"><tbody></tbody></table>
</div>`;

const DAYS_AHEAD = 90;

const weekday = formatter({ weekday: 'long' });
const month = formatter({ month: 'long', year: 'numeric' });
const shortDate = formatter({ month: 'short', day: 'numeric' });

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-calendar';
  root.innerHTML = MARKUP;
  const part = (selector: string) => root.querySelector(selector) as HTMLElement;
  const note = part('input') as HTMLInputElement;
  let knownToday = today();
  let chosen = knownToday;

  const weekStart = () => Number(ctx.settings?.get().weekStart) || regionalWeekStart(navigator.language);
  const noteOn = (day: Day) => ctx.storage.get<{ text: string }>(`note:${day}`)?.text ?? '';

  function drawMonth(): void {
    const hadFocus = part('tbody').querySelector(':focus');
    part('.title').textContent = month(chosen);
    part('table').setAttribute('aria-label', month(chosen));
    part('tbody').innerHTML = monthMarkup(chosen, weekStart(), (day) => noteOn(day) !== '');
    if (hadFocus) part('[aria-selected=true]').focus();
  }

  function draw(): void {
    part('h2').textContent = weekday(chosen);
    part('.date b').textContent = dayNumber(chosen);
    note.setAttribute('aria-label', `Note for ${fullDate(chosen)}`);
    if (note.value !== noteOn(chosen)) note.value = noteOn(chosen);

    const next = Array.from({ length: DAYS_AHEAD }, (_, index) => addDays(chosen, index + 1)).find(noteOn);
    part('.today').hidden = chosen === today();
    part('.next').hidden = !next;
    if (next) {
      part('.next time').textContent = shortDate(next);
      part('.next span').textContent = noteOn(next);
      part('.next').onclick = () => choose(next);
    }
    drawMonth();
  }

  function choose(day: Day): void {
    chosen = day;
    draw();
    ctx.ports?.emit('date', day);
  }

  function followMidnight(): void {
    if (today() === knownToday) return;
    // Someone who is writing a note, or looking at another day, is left where they are.
    if (chosen === knownToday && !(note.matches(':focus') && document.hasFocus())) chosen = today();
    knownToday = today();
    draw();
  }

  note.oninput = () => {
    if (note.value.trim()) ctx.storage.set(`note:${chosen}`, { version: 1, text: note.value });
    else ctx.storage.remove(`note:${chosen}`);
    drawMonth();
  };
  part('.back').onclick = () => choose(addMonths(chosen, -1));
  part('.forward').onclick = () => choose(addMonths(chosen, 1));
  part('.today').onclick = () => {
    choose(today());
    part('[aria-selected=true]').focus();
  };
  part('table').onclick = ({ target }) => {
    const day = (target as Element).closest('td')?.dataset.day;
    if (day) choose(day);
  };
  part('table').onkeydown = (event) => {
    const day = dayAfterKey(event, chosen, weekStart());
    if (day) choose(day);
    else if (event.key === 'Enter') note.focus();
    else return;
    event.preventDefault();
  };

  const interval = ctx.onRefresh ? undefined : setInterval(followMidnight, 60_000);
  const stops = [
    ctx.onRefresh?.(followMidnight),
    ctx.visible?.onChange(followMidnight),
    ctx.storage.onChange?.(draw),
    ctx.settings?.onChange(draw),
    ctx.onCommand?.('today', () => choose(today())),
  ];
  draw();

  return () => {
    clearInterval(interval);
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/calendar'] = mount;
