import type { Guest } from './guest.ts';
import { codedError } from './rpc.ts';

/** Emulates the part of `navigator.clipboard` that copies text. The rest rejects, as when a user refuses it. */
export function provideClipboard(guest: Guest): void {
  const rejectUnavailable = async (): Promise<never> => {
    throw codedError('not_available', 'A widget can only copy text, with writeText.');
  };

  async function writeText(text: string): Promise<void> {
    if (await guest.frame.call('copy', { text: String(text) })) return;
    // A page on plain http has no clipboard API, so the frame falls back to `execCommand`.
    const onCopy = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    addEventListener('copy', onCopy);
    const copied = document.execCommand('copy');
    removeEventListener('copy', onCopy);
    if (!copied) throw codedError('not_available', 'The browser refused to copy.');
  }

  async function write([item]: ClipboardItem[] = []): Promise<void> {
    if (!item?.types.includes('text/plain')) return rejectUnavailable();
    await writeText(await (await item.getType('text/plain')).text());
  }

  Object.defineProperty(navigator, 'clipboard', {
    value: { writeText, write, read: rejectUnavailable, readText: rejectUnavailable },
  });
}
