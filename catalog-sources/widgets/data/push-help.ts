import type { PortableMount } from 'deskshop';
import { createButton, createElement } from './elements.ts';

/** The card's own id always names this card, while its number changes when another card is removed. */
export function createPushCommand(cardId: string | undefined, desktopOrigin: string | undefined): string {
  const origin = desktopOrigin?.startsWith('http') ? desktopOrigin : '$DESKSHOP_URL';
  const query = cardId ? `?card=${encodeURIComponent(cardId)}` : '';
  return `curl -X PUT -H "Authorization: Bearer $TOKEN" -d '42' "${origin}/api/v1/data/data/value${query}"`;
}

export function createPushHelp(ctx: Parameters<PortableMount>[1]): HTMLDetailsElement {
  const command = createPushCommand(ctx.cardId, location.ancestorOrigins?.[0]);
  const outcome = createElement('span', { class: 'hint', role: 'status' });
  const copy = createButton('Copy', () =>
    navigator.clipboard.writeText(command).then(
      () => outcome.replaceChildren('Copied.'),
      () => outcome.replaceChildren('It could not be copied. Select the text instead.'),
    ),
  );
  const explain = (text: string) => createElement('p', { class: 'hint', dir: 'auto' }, text);
  return createElement(
    'details',
    { class: 'push' },
    createElement('summary', {}, 'Push a value from a script'),
    explain(
      'Send any JSON to this card, and it shows at once, as long as the card has no address of its own.',
    ),
    createElement('code', { dir: 'ltr' }, command),
    createElement('p', { class: 'copy' }, copy, outcome),
    explain(
      'This browser must be signed in to a Deskshop server. Create the token under Settings › API tokens. If the server’s address has a path, put it before /api.',
    ),
  );
}
