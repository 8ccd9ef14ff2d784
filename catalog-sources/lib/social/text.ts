// What someone wrote, with a link for each web address in it.
import { type Child, h } from './dom.ts';

/** Brackets belong to an address only in pairs, and punctuation at its end belongs to the sentence. */
const ADDRESS =
  /\b((?:https?:\/\/|www\.)(?:[^\s<>"()]|\([^\s<>"()]*\))*(?:[^\s<>"().,;:!?'’”\]،؟。]|\([^\s<>"()]*\)))/i;

/** These widgets lack the permission `links`, so the desktop shows where a link leads and asks before it opens. */
function renderPart(part: string, index: number): Child {
  const href = /^www\./i.test(part) ? `https://${part}` : part;
  if (index % 2 === 0 || !URL.canParse(href)) return part;
  return h('a', { href, target: '_blank', rel: 'noopener noreferrer', dir: 'ltr' }, part);
}

export function renderText(text: string): Child {
  return text && h('p.text', { dir: 'auto' }, text.split(ADDRESS).map(renderPart));
}
