// The field in which a post, comment or message is written.
import type { SocialItem } from 'deskshop';
import type { App } from './app.ts';
import { type Child, h, iconButton, isComposing } from './dom.ts';
import { createRandomId, openDraft } from './drafts.ts';
import { describeFailure } from './failures.ts';

const MAX_LENGTH = 2000;
const SEND_ICON = 'M10 16V4M5 9l5-5 5 5';
const CLOSE_ICON = 'M6 6l8 8M14 6l-8 8';

interface Draft {
  version: 1;
  text: string;
  /** It changes with the draft, so sending the same draft again stores it only once. */
  clientId: string;
  replyTo?: { id: string; name: string };
}

interface Options {
  /** Names the draft in the card's storage. */
  place: string;
  label: string;
  sendLabel: string;
  send(reply: { text: string; clientId: string; replyTo?: string }): Promise<unknown>;
  onTyping?(isTyping: boolean): void;
}

export interface Composer {
  render(): Child;
  replyTo(id: string, name: string): void;
  /** Clears the draft if it is one of these, which means that it was sent and only the reply was lost. */
  clearIfAmong(items: SocialItem[]): void;
}

export function createComposer(app: App, { place, label, sendLabel, send, onTyping }: Options): Composer {
  const draft = openDraft<Draft>(app, place);
  let problem: string | undefined;
  let [isSending, sendsAgain] = [false, false];

  const read = (): Draft => draft.read() ?? { version: 1, text: '', clientId: '' };

  function write(text: string, replyTo: Draft['replyTo']): void {
    problem = undefined;
    draft.write(text || replyTo ? { version: 1, text, clientId: createRandomId(), replyTo } : undefined);
  }

  async function submit(): Promise<void> {
    const { text, clientId, replyTo } = read();
    sendsAgain = isSending;
    if (isSending || !text.trim() || text.trim().length > MAX_LENGTH) return;
    isSending = true;
    problem = undefined;
    app.draw();
    try {
      await send({ text: text.trim(), clientId, ...(replyTo && { replyTo: replyTo.id }) });
      // Whatever was typed in the meantime is the next draft.
      const now = read();
      const rest = now.text.startsWith(text) ? now.text.slice(text.length).trimStart() : now.text;
      write(rest, now.replyTo?.id === replyTo?.id ? undefined : now.replyTo);
      onTyping?.(false);
    } catch (error) {
      problem = `Not sent. ${describeFailure(error)}`;
    }
    isSending = false;
    if (sendsAgain && !problem) void submit();
    app.draw();
  }

  function oninput({ target }: { target: HTMLTextAreaElement }): void {
    write(target.value, read().replyTo);
    onTyping?.(target.value.trim() !== '');
  }

  function cancelReply(): void {
    write(read().text, undefined);
    app.draw();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (isComposing(event)) return;
    if (event.key === 'Escape' && read().replyTo) cancelReply();
    if (event.key !== 'Enter' || event.shiftKey) return;
    event.preventDefault();
    void submit();
  }

  return {
    replyTo(id, name) {
      write(read().text, { id, name });
      app.root.querySelector('textarea')?.focus();
    },
    clearIfAmong(items) {
      const { clientId } = read();
      if (!isSending && items.some((item) => item.clientId === clientId)) write('', undefined);
    },
    render() {
      const { text, replyTo } = read();
      const excess = text.trim().length - MAX_LENGTH;
      const warning = excess > 0 ? `Too long by ${excess.toLocaleString()}. Shorten it to send it.` : problem;
      const field = { 'aria-label': label, placeholder: label, rows: '1', dir: 'auto', enterkeyhint: 'send' };
      return h(
        'form.composer',
        { key: place, onsubmit: submit },
        replyTo &&
          h(
            'p.replying',
            {},
            h('small', {}, 'Replying to ', h('bdi', {}, replyTo.name)),
            iconButton('Cancel the reply', CLOSE_ICON, cancelReply),
          ),
        h('textarea.field', { ...field, 'data-focus': true, value: text, oninput, onkeydown }),
        iconButton(sendLabel, SEND_ICON, submit, {
          'aria-disabled': isSending || excess > 0 || !text.trim(),
        }),
        warning && h('p.warning', { role: 'alert', dir: 'auto' }, warning),
      );
    },
  };
}
