import type { Day } from './dates.ts';
import { type CalendarEvent, toTimestamp } from './events.ts';
import { formatFullDate } from './month.ts';
import { createId } from './storage.ts';
import { formatTiming } from './times.ts';

interface Agenda {
  show(day: Day, events: CalendarEvent[]): void;
  /** Moves the focus to the field that adds an event. */
  focus(): void;
  /** Scrolls an event into view. */
  reveal(id: string): void;
}

/** The field lies over the title and time, and shows only while it has the focus. */
const ROW_MARKUP = `
<input autocomplete="off" dir="auto">
<div aria-hidden="true"><span dir="auto"></span><time dir="auto"></time></div>`;

/** An event of another calendar cannot be edited. It opens to show where it is, and which calendar it is from. */
const SOURCE_ROW_MARKUP = `
<details>
  <summary><span dir="auto"></span><time dir="auto"></time></summary>
  <p dir="auto"></p><a target="_blank" rel="noopener noreferrer"></a>
</details>`;

/** Shows a day's events in `list`, the user's own as fields. `save` is called on every edit, and redraws. */
export function createAgenda(
  list: HTMLElement,
  adder: HTMLInputElement,
  save: (day: Day, id: string, text: string) => boolean,
): Agenda {
  let shown = { day: '', events: [] as CalendarEvent[] };
  let rows = new Map<string, HTMLElement>();
  /** The event that is being typed is saved at every key, but joins the list only when it is finished. */
  let draftId = String(createId());
  let isDraftSaved = true;
  let editedId: string | undefined;

  function createRow(id: string, isReadOnly: boolean): HTMLElement {
    const row = document.createElement('li');
    row.innerHTML = isReadOnly ? SOURCE_ROW_MARKUP : ROW_MARKUP;
    row.querySelector('details')?.addEventListener('toggle', () => row.querySelector('[open]') && reveal(id));
    const input = row.querySelector('input');
    if (!input) return row;
    input.onfocus = () => {
      editedId = id;
    };
    input.oninput = () => save(shown.day, id, input.value);
    input.onblur = () => {
      editedId = undefined;
      // By then the focus has reached the next field, which must not be moved under it.
      setTimeout(draw);
    };
    input.onkeydown = (event) => {
      if (isEnter(event)) adder.focus();
    };
    return row;
  }

  function draw(): void {
    const events = new Map(shown.events.filter(({ id }) => id !== draftId).map((event) => [event.id, event]));
    // While a row is being edited, it neither moves nor goes.
    const ids = editedId ? [...rows.keys()] : [...events.keys()];
    rows = new Map(ids.map((id) => [id, rows.get(id) ?? createRow(id, !!events.get(id)?.source)]));
    let number = 0;
    for (const [id, row] of rows) {
      const event = events.get(id);
      row.hidden = !event && id !== editedId;
      if (event) updateRow(row, event, event.source ? 0 : ++number);
    }
    const ordered = [...rows.values()];
    if (ids.length !== list.children.length || ordered.some((row, index) => row !== list.children[index]))
      list.replaceChildren(...ordered);
  }

  function finishDraft(): void {
    if (!isDraftSaved) return;
    const id = draftId;
    draftId = String(createId());
    adder.value = '';
    draw();
    reveal(id);
  }

  function reveal(id: string | undefined): void {
    const row = id && rows.get(id);
    if (row) list.scrollTop = row.offsetTop;
  }

  adder.oninput = () => {
    isDraftSaved = save(shown.day, draftId, adder.value);
  };
  adder.onblur = finishDraft;
  adder.onkeydown = (event) => {
    if (isEnter(event)) finishDraft();
  };

  return {
    show(day, events) {
      const isNewDay = day !== shown.day;
      // Other calendars load after the first draw, and may bring the event that is next.
      const hasLoaded = !shown.events.some(({ source }) => source) && events.some(({ source }) => source);
      shown = { day, events };
      adder.setAttribute('aria-label', `New event on ${formatFullDate(day)}`);
      if (isNewDay) {
        editedId = undefined;
        finishDraft();
      }
      draw();
      if (!isNewDay && (!hasLoaded || editedId)) return;

      reveal(events.some(isOver) ? events.find((event) => event.start && !isOver(event))?.id : events[0]?.id);
    },
    focus: () => adder.focus(),
    reveal,
  };
}

/** Safari marks the Enter that ends an input method's composition only by its key code. */
const isEnter = ({ key, isComposing, keyCode }: KeyboardEvent) =>
  key === 'Enter' && !isComposing && keyCode !== 229;

function isOver({ day, start, end = start === undefined ? undefined : start + 30 }: CalendarEvent): boolean {
  return end !== undefined && toTimestamp(day, end) < Date.now();
}

/** A row of another calendar has one line, so the end of its range is left to the details. */
const formatRowTime = (event: CalendarEvent) =>
  formatTiming(event.source && event.start !== undefined ? { ...event, end: undefined } : event);

function updateDetails(row: HTMLElement, event: CalendarEvent): void {
  const { source, location, link } = event;
  const range = formatTiming(event) !== formatRowTime(event) && formatTiming(event);
  const anchor = row.querySelector('a') as HTMLAnchorElement;
  row.style.setProperty('--hue', String(source?.hue));
  row.querySelector('p')?.replaceChildren([range, location, source?.name].filter(Boolean).join(' · '));
  anchor.hidden = !link;
  if (link) Object.assign(anchor, { href: link, textContent: new URL(link).host });
}

function updateRow(row: HTMLElement, event: CalendarEvent, number: number): void {
  const input = row.querySelector('input');
  if (event.source) updateDetails(row, event);
  if (input && input.value !== event.text) input.value = event.text;
  input?.setAttribute('aria-label', `Event ${number} on ${formatFullDate(event.day)}`);
  row.querySelector('span')?.replaceChildren(event.title);
  row.querySelector('time')?.replaceChildren(formatRowTime(event));
  row.classList.toggle('over', isOver(event));
}
