// How people, times and empty lists are shown.
import type { SocialPerson } from 'deskshop';
import type { App } from './app.ts';
import { type Child, h } from './dom.ts';

export const BACK_ICON = 'M12 4l-6 6 6 6';
export const PLUS_ICON = 'M10 4v12M4 10h12';
export const DELETE_ICON = 'M4 6h12M8 6V4h4v2M6 6l1 10h6l1-10';

const HUES = [25, 60, 145, 195, 255, 300, 345];
const SIX_DAYS_MS = 6 * 86_400_000;
const CLOCK = { hour: 'numeric', minute: '2-digit' } as const;
const createFormat = (options: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat(undefined, options);
const FORMATS = {
  today: createFormat(CLOCK),
  week: createFormat({ weekday: 'short', ...CLOCK }),
  year: createFormat({ day: 'numeric', month: 'short' }),
  older: createFormat({ dateStyle: 'medium' }),
  full: createFormat({ dateStyle: 'long', timeStyle: 'short' }),
};

/** Anyone can choose any display name, so the account's name goes with one that differs from it. */
function getHandle({ name, displayName }: SocialPerson): string | false {
  return displayName.toLowerCase() !== name.toLowerCase() && `@${name}`;
}

export function formatName(person: SocialPerson): string {
  const handle = getHandle(person);
  return handle ? `${person.displayName} (${handle})` : person.displayName;
}

export function renderName(app: App, person: SocialPerson): Child {
  const latest = app.getLatest(person);
  const handle = getHandle(latest);
  return h('span.name', {}, h('bdi', {}, latest.displayName), handle && [' ', h('bdi.handle', {}, handle)]);
}

/** The name is a button while there is a wire to send the person along. */
export function renderPerson(app: App, person: SocialPerson): Child {
  const onclick = () => app.ctx.ports?.emit('person', person.id);
  const name = renderName(app, person);
  return app.isWired ? h('button.person', { type: 'button', onclick }, name) : name;
}

export function renderAvatar(app: App, person: SocialPerson, isOnline = false): Child {
  const { id, emoji, displayName } = app.getLatest(person);
  const hue = HUES[[...id].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % HUES.length];
  const picture = emoji ?? [...displayName][0]?.toUpperCase();
  return h('span.avatar', { style: `--hue: ${hue}`, 'data-online': isOnline, 'aria-hidden': true }, picture);
}

export function renderTime(time: number): Child {
  const [date, now] = [new Date(time), new Date()];
  let format = date.getFullYear() === now.getFullYear() ? FORMATS.year : FORMATS.older;
  if (Number(now) - time < SIX_DAYS_MS)
    format = date.getDate() === now.getDate() ? FORMATS.today : FORMATS.week;
  return h('time', { title: FORMATS.full.format(date) }, h('bdi', {}, format.format(date)));
}

export function renderEmpty(title: string, hint?: string): Child {
  return h('p.empty', { dir: 'auto' }, h('b', {}, title), hint && [' ', h('span', {}, hint)]);
}

export const LOADING = h('p.empty.loading', { dir: 'auto' }, 'Loading…');

export function renderBadge(count: number): Child {
  const number = count.toLocaleString();
  return count > 0 && h('span.badge', { role: 'img', 'aria-label': `${number} unread` }, number);
}

/** It can take the focus, so that it scrolls by keyboard. A new `label` starts at the top again. */
export function renderScroll(label: string, ...children: Child[]): Child {
  return h('div.scroll', { key: label, role: 'group', 'aria-label': label, tabindex: '0' }, children);
}

/** Returns the start of a text, to quote it in a question. */
export function quote(text: string): string {
  const letters = [...text];
  return `“${letters.slice(0, 40).join('')}${letters.length > 40 ? '…' : ''}”`;
}
