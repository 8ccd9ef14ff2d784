import { BUNDLE_URL } from '../protocol.ts';
import type { Guest } from './guest.ts';
import { codedError, type Post } from './link.ts';

/** Stands in for what a sandbox takes from ordinary code, and takes away what the policy cannot. */
export function adaptBrowser(guest: Guest, post: Post): void {
  const open = (url: unknown): null => {
    guest.call('frame.open', [String(url)]).catch(guest.report);
    return null;
  };
  window.open = open;

  guest.listen('click', (event) => {
    const link = event.composedPath().find((target) => target instanceof HTMLAnchorElement);
    const href = link?.getAttribute('href');
    if (!link || typeof href !== 'string' || event.defaultPrevented) return;
    if (/^(blob|data|javascript):/i.test(link.href)) return;
    event.preventDefault();
    if (href.startsWith('#')) location.hash = href;
    else if (href && !link.href.startsWith(BUNDLE_URL)) open(link.href);
  });

  // The policy refuses to send a form, and would leave an error page in the widget's place.
  HTMLFormElement.prototype.submit = () => guest.report('A widget cannot send a form. Use fetch.');
  guest.listen(
    'submit',
    (event) => {
      if ((event.target as HTMLFormElement).getAttribute('method') !== 'dialog') event.preventDefault();
    },
    true,
  );

  const refuse = async (): Promise<never> => {
    throw codedError('not_available', 'A widget can only copy text, with writeText.');
  };
  async function writeText(text: string): Promise<void> {
    if (await guest.call('frame.copy', [String(text)])) return;
    // A page on plain http has no clipboard API to lend.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    addEventListener('copy', fill);
    const copied = document.execCommand('copy');
    removeEventListener('copy', fill);
    if (!copied) throw codedError('not_available', 'The browser refused to copy.');
  }
  Object.defineProperty(navigator, 'clipboard', {
    value: { writeText, write: refuse, read: refuse, readText: refuse },
  });

  // No policy covers WebRTC.
  for (const name of ['RTCPeerConnection', 'webkitRTCPeerConnection']) Reflect.deleteProperty(window, name);

  guest.listen('securitypolicyviolation', (event) => post('blocked', event.blockedURI));
  guest.listen('error', (event) => guest.report(event.error ?? event.message));
  guest.listen('unhandledrejection', (event) => guest.report(event.reason));
}
