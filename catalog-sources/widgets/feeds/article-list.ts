import { resolveUrl } from './feed.ts';
import type { Item } from './items.ts';
import type { Article } from './reader.ts';
import { createElement, createKeyedList, type Row, setText } from './view.ts';

const FORMATS = {
  time: new Intl.DateTimeFormat(undefined, { timeStyle: 'short' }),
  day: new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short' }),
  date: new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' }),
};

/** Unlike "5 minutes ago", this stays true between two redraws. */
function formatDate(time: number): string {
  const [date, today] = [new Date(time), new Date()];
  if (date.toDateString() === today.toDateString()) return FORMATS.time.format(date);
  return FORMATS[date.getFullYear() === today.getFullYear() ? 'day' : 'date'].format(date);
}

export const getHeadline = ({ title, summary, link }: Item): string => title || summary || (link ?? '');

function createRow(mark: (article: Article, isRead: boolean) => void): Row<Article> {
  const checkbox = createElement('input', { type: 'checkbox' });
  const headline = createElement('a', { dir: 'auto', target: '_blank', rel: 'noopener noreferrer' });
  const source = createElement('bdi');
  const time = createElement('time', { dir: 'auto' });
  const summary = createElement('p', { className: 'summary', dir: 'auto' });
  const details = createElement('p', { className: 'details' }, source, time);
  const element = createElement('li', {}, checkbox, createElement('div', {}, headline, details, summary));
  return {
    element,
    update(article) {
      const { item, feedName, isRead } = article;
      // Storage can also be written by a restored backup or a script, so the link is checked again here.
      const link = resolveUrl(item.link);
      if (link) headline.href = link;
      else headline.removeAttribute('href');
      setText(headline, getHeadline(item));
      setText(source, feedName);
      setText(time, item.date ? formatDate(item.date) : '');
      setText(summary, item.title && item.summary !== item.title ? item.summary : '');
      element.classList.toggle('untitled', !item.title);
      checkbox.checked = isRead;
      checkbox.title = isRead ? 'Mark as unread' : 'Mark as read';
      checkbox.setAttribute('aria-label', `Read: ${getHeadline(item)}`);
      checkbox.onchange = () => mark(article, checkbox.checked);
      // The right button opens a menu, not the link.
      headline.onclick = headline.onauxclick = ({ button }) => {
        if (link && !isRead && button !== 2) mark(article, true);
      };
    },
  };
}

export const createArticleList = (list: HTMLElement, mark: (article: Article, isRead: boolean) => void) =>
  createKeyedList<Article>(
    list,
    ({ key }) => key,
    () => createRow(mark),
  );
