import { BUNDLE_URL } from '../protocol.ts';
import type { Guest } from './guest.ts';
import { codedError, type Post } from './rpc.ts';

/** Stands in for what a sandbox takes from ordinary code, and takes away what the policy cannot. */
export function adaptBrowser(guest: Guest, post: Post): void {
  const open = (url: unknown): null => {
    guest.frame.notify('open', { url: String(url) });
    return null;
  };
  window.open = open;

  function follow(event: Event, link: HTMLAnchorElement): void {
    const href = link.getAttribute('href');
    if (href === null || event.defaultPrevented || link.protocol === 'javascript:') return;
    // Shown in place, a file would take the widget's frame.
    if (/^(blob|data):/.test(link.href)) link.download ||= '';
    else {
      event.preventDefault();
      if (href[0] === '#') location.hash = href;
      else if (!link.href.startsWith(BUNDLE_URL)) open(link.href);
    }
  }

  // The policy refuses to send a form, and would leave an error page in the widget's place.
  HTMLFormElement.prototype.submit = () => guest.report('A widget cannot send a form. Use fetch.');
  function keepForm(event: Event): void {
    const method = (event as SubmitEvent).submitter?.getAttribute('formmethod');
    if ((method ?? (event.target as Element).getAttribute('method')) !== 'dialog') event.preventDefault();
  }
  guest.listen('submit', keepForm, true);

  /** The bundle's own handlers come first, and they may stop the event short of the window. */
  function watchPath(event: Event): void {
    const path = event.composedPath();
    const link = event.type === 'click' && path.find((target) => target instanceof HTMLAnchorElement);
    for (const target of path) {
      const last = (seen: Event): unknown =>
        seen === event && link && (event.cancelBubble || target === window) && follow(event, link);
      if (link) target.addEventListener('click', last, { once: true });
      // From a shadow root, `submit` never reaches the window.
      if (target instanceof HTMLFormElement) target.addEventListener('submit', keepForm);
    }
  }
  guest.listen('click', watchPath, true);
  guest.listen('keydown', watchPath, true);

  const refuse = async (): Promise<never> => {
    throw codedError('not_available', 'A widget can only copy text, with writeText.');
  };
  async function writeText(text: string): Promise<void> {
    if (await guest.frame.call('copy', { text: String(text) })) return;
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

  guest.listen('securitypolicyviolation', (event) => post({ type: 'blocked', url: event.blockedURI }));
  guest.listen('error', (event) => guest.report(event.error ?? event.message));
  guest.listen('unhandledrejection', (event) => guest.report(event.reason));
}
