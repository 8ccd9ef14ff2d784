/** Brackets belong to an address only in pairs, and punctuation at its end belongs to the sentence. */
const ADDRESS =
  /\b((?:https?:\/\/|www\.)(?:[^\s<>"()]|\([^\s<>"()]*\))*(?:[^\s<>"().,;:!?'’”\]]|\([^\s<>"()]*\)))/i;
const MAX_LABEL_LENGTH = 36;

/** Returns text as nodes, with a link for each web address in it. */
export function linkify(text: string): (string | HTMLElement)[] {
  return text.split(ADDRESS).map((part, index) => {
    const href = /^www\./i.test(part) ? `https://${part}` : part;
    if (index % 2 === 0 || !URL.canParse(href)) return part;
    const { host, pathname, search } = new URL(href);
    const label = (host.replace(/^www\./, '') + pathname + search).replace(/\/$/, '');
    const length = Math.max(MAX_LABEL_LENGTH, host.length);
    return Object.assign(document.createElement('a'), {
      href,
      title: href,
      target: '_blank',
      rel: 'noopener noreferrer',
      textContent: label.length > length ? `${label.slice(0, length)}…` : label,
    });
  });
}
