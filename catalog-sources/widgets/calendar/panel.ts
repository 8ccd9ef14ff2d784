/** The list of subscribed and imported calendars, and the line under the agenda that says when one needs a look. */
import { formatAsOf } from './fetch-source.ts';
import { countEvents } from './imports.ts';
import type { Source } from './sources.ts';

interface PanelActions {
  /** Absent on a host that has no settings. */
  openSettings?(): void;
  refresh(): void;
  importFile(file: File): Promise<string>;
  remove(key: string): () => void;
}

export const PANEL_MARKUP = `
<section class="panel" aria-label="Calendars" hidden>
  <header><h3>Calendars</h3><button class="done">Done</button></header>
  <div class="sources" tabindex="0" role="group" aria-label="Your calendars">
    <p class="outcome" aria-live="polite"><span dir="auto"></span> <button class="undo" hidden>Undo</button></p>
    <div></div>
  </div>
  <footer>
    <button class="subscribe"></button><button class="import">Import…</button><button class="retry"></button>
  </footer>
  <input type="file" accept=".ics,.ical,.ifb,text/calendar" aria-label="Calendar file" multiple hidden>
</section>`;

const create = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, textContent = '') =>
  Object.assign(document.createElement(tag), { className, textContent, dir: 'auto' });

function describeState({ calendar, isImported, isLoading, failure, fetchedAt }: Source): string {
  if (isLoading) return 'Loading…';
  if (!calendar) return '';
  const state = isImported ? 'Imported' : failure && fetchedAt && formatAsOf(fetchedAt);
  return [countEvents(calendar), state].filter(Boolean).join(' · ');
}

/** Returns the line for the agenda, and its kind. A calendar with nothing to show matters more than an old one. */
function summarize(sources: Source[]): [text: string, kind: string] {
  const missing = sources.filter(({ calendar }) => !calendar);
  const [failed, ...others] = missing.filter(({ failure }) => failure);
  if (failed)
    return [`Cannot load ${others.length > 0 ? `${others.length + 1} calendars` : failed.name}`, 'error'];
  const times = sources.flatMap(({ failure, fetchedAt }) => (failure ? (fetchedAt ?? []) : []));
  if (times.length > 0) return [formatAsOf(Math.min(...times)), 'stale'];
  return ['', ''];
}

/** Returns a function that draws the panel, the status line and the button that opens the panel. */
export function createPanel(
  root: HTMLElement,
  actions: PanelActions,
): (sources: Source[], getProblems: (source: Source) => string[]) => void {
  const find = (selector: string) => root.querySelector(selector) as HTMLInputElement;
  let drawn = '';

  function setOpen(isOpen: boolean): void {
    find('.panel').hidden = !isOpen;
    find('.face').hidden = isOpen;
    report('');
    find(isOpen ? '.done' : '.calendars').focus();
  }

  function report(text: string, undo?: () => void): void {
    find('.outcome span').textContent = text;
    find('.sources').scrollTop = 0;
    find('.undo').hidden = !undo;
    find('.undo').onclick = () => {
      undo?.();
      report('');
      find('.done').focus();
    };
  }

  function createRow(source: Source, problems: string[]): HTMLElement {
    const row = Object.assign(document.createElement('div'), { className: 'source' });
    row.style.setProperty('--hue', String(source.hue));
    row.append(create('strong', '', source.name));
    if (source.isImported) {
      const button = row.appendChild(create('button', '', 'Remove'));
      button.setAttribute('aria-label', `Remove ${source.name}`);
      button.onclick = () => {
        report(`Removed “${source.name}”.`, actions.remove(source.key));
        find('.undo').focus();
      };
    }
    row.append(
      create('p', '', describeState(source)),
      create('p', source.calendar ? 'stale' : 'error', source.failure),
      ...problems.map((problem) => create('p', 'stale', problem)),
    );
    return row;
  }

  for (const selector of ['.calendars', '.status']) find(selector).onclick = () => setOpen(true);
  find('.done').onclick = () => setOpen(false);
  find('.panel').onkeydown = (event) => {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    setOpen(false);
  };
  find('.subscribe').hidden = !actions.openSettings;
  find('.subscribe').onclick = () => actions.openSettings?.();
  find('.retry').onclick = actions.refresh;
  find('.import').onclick = () => find('[type=file]').click();
  find('[type=file]').onchange = async () => {
    const files = [...(find('[type=file]').files ?? [])];
    const outcomes: string[] = [];
    for (const file of files) {
      const outcome = await actions
        .importFile(file)
        .catch((error: Error) => `Nothing was imported. ${error.message}`);
      outcomes.push(files.length > 1 ? `${file.name}: ${outcome}` : outcome);
    }
    report(outcomes.join('\n'));
    find('[type=file]').value = '';
  };

  return (sources, getProblems) => {
    const [summary, kind] = summarize(sources);
    const hasSubscriptions = sources.some(({ isImported }) => !isImported);
    const hasProblems = sources.some((source) => getProblems(source).length > 0);
    const isWaiting = !summary && sources.some(({ calendar, isLoading }) => isLoading && !calendar);
    Object.assign(find('.status'), { hidden: !summary, className: `status ${kind}`, textContent: summary });
    find('.status').title = sources
      .flatMap(({ name, failure }) => (failure ? `${name}: ${failure}` : []))
      .join('\n');
    Object.assign(find('.loading'), { hidden: !isWaiting, textContent: isWaiting ? 'Loading…' : '' });
    find('.calendars').setAttribute('aria-label', hasProblems ? 'Calendars, with problems' : 'Calendars');
    find('.calendars').classList.toggle('problems', hasProblems);
    root.toggleAttribute('data-has-sources', sources.length > 0);
    find('.subscribe').textContent = hasSubscriptions ? 'Settings' : 'Subscribe…';
    find('.subscribe').classList.toggle('primary', sources.length === 0);
    Object.assign(find('.retry'), { hidden: !hasSubscriptions, textContent: summary ? 'Retry' : 'Refresh' });

    // Those that failed come first. The rows are replaced only if they differ, so that the focus stays.
    const rows = sources
      .toSorted((a, b) => Number(!a.failure) - Number(!b.failure))
      .map((source) => createRow(source, getProblems(source)));
    const content = sources.map(({ key }) => key).join() + rows.map((row) => row.outerHTML).join('');
    if (rows.length === 0)
      rows.push(create('p', 'hint', 'Show another calendar here, from its address or an .ics file.'));
    if (content !== drawn || sources.length === 0) find('.sources > div').replaceChildren(...rows);
    drawn = content;
  };
}
