import type { PortableMount } from 'deskshop';
import { type Item, readComments, readDrafts, type Tray } from './trays.ts';

const MARKUP = `
<div class="trays">
  <button data-tray="drafts"><b>–</b><small>Drafts</small></button>
  <button data-tray="comments"><b>–</b><small>To moderate</small></button>
</div>
<ul></ul>
<p role="status">Loading…</p>`;

const EMPTY = { drafts: 'No drafts.', comments: 'No comments await moderation.' };
const ELSEWHERE = 'Shows drafts and comments on a WordPress site with the Deskshop plugin.';

type TrayName = keyof typeof EMPTY;

function ago(time: number): string {
  const minutes = Math.min(0, (time - Date.now()) / 60_000);
  const format = new Intl.RelativeTimeFormat(undefined, { style: 'narrow', numeric: 'auto' });
  if (minutes > -1) return format.format(0, 'second');
  if (minutes > -60) return format.format(Math.ceil(minutes), 'minute');
  if (minutes > -1440) return format.format(Math.ceil(minutes / 60), 'hour');
  return format.format(Math.ceil(minutes / 1440), 'day');
}

function drawItem({ title, detail, time, url }: Item): HTMLElement {
  const element = (tag: string, textContent = '') =>
    Object.assign(document.createElement(tag), { textContent });
  const link = Object.assign(element('a'), url && { href: url, target: '_blank' });
  link.append(element('b', title), element('time', time ? ago(time) : ''), element('small', detail));
  const row = element('li');
  row.append(link);
  return row;
}

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-site-inbox';
  root.innerHTML = MARKUP;
  const list = root.querySelector('ul') as HTMLElement;
  const status = root.querySelector('p') as HTMLElement;
  const trays: Partial<Record<TrayName, Tray>> = {};
  const problems: Partial<Record<TrayName, string>> = {};
  let shown: TrayName = ctx.storage.get('tray') === 'comments' ? 'comments' : 'drafts';

  function draw(): void {
    for (const button of root.querySelectorAll('button')) {
      const name = button.dataset.tray as TrayName;
      button.setAttribute('aria-pressed', String(name === shown));
      (button.firstChild as HTMLElement).textContent = trays[name]?.total.toLocaleString() ?? '–';
      button.onclick = () => {
        shown = name;
        ctx.storage.set('tray', name);
        draw();
      };
    }
    const tray = trays[shown];
    const focused = [...list.querySelectorAll('a')].indexOf(document.activeElement as HTMLAnchorElement);
    list.replaceChildren(...(tray?.items ?? []).map(drawItem));
    list.querySelectorAll('a')[focused]?.focus();
    status.textContent = problems[shown] ?? (tray ? (tray.total ? '' : EMPTY[shown]) : 'Loading…');
  }

  /** After a failure the last rows stay, with the reason under them. */
  async function load(name: TrayName, read: typeof readDrafts): Promise<void> {
    try {
      trays[name] = ctx.wordpress && (await read(ctx.wordpress));
      problems[name] = ctx.wordpress ? undefined : ELSEWHERE;
    } catch (error) {
      const { code, message } = error as { code?: string; message: string };
      problems[name] = code === 'not_available' ? ELSEWHERE : message;
    }
    draw();
  }

  function refresh(): void {
    void load('drafts', readDrafts);
    void load('comments', readComments);
  }

  const stops = [ctx.onRefresh?.(refresh), ctx.visible?.onChange((visible) => visible && refresh())];
  draw();
  refresh();

  return () => {
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/site-inbox'] = mount;
