import { BUNDLE_URL } from '../protocol.ts';
import type { Guest } from './guest.ts';
import { codedError, type Post } from './rpc.ts';

/**
 * Emulates the browser features that a sandbox lacks, and removes those that the security policy cannot
 * block.
 */
export function adaptBrowser(guest: Guest, post: Post): void {
  const open = (url: unknown): null => {
    guest.frame.notify('open', { url: String(url) });
    return null;
  };
  window.open = open;

  function followLink(event: Event, link: HTMLAnchorElement): void {
    const href = link.getAttribute('href');
    if (href === null || event.defaultPrevented || link.protocol === 'javascript:') return;
    // Without `download`, the file would replace the widget in its frame.
    if (/^(blob|data):/.test(link.href)) link.download ||= '';
    else {
      event.preventDefault();
      if (href[0] === '#') location.hash = href;
      else if (!link.href.startsWith(BUNDLE_URL)) open(link.href);
    }
  }

  // The policy blocks form submission, which would replace the widget with an error page.
  HTMLFormElement.prototype.submit = () => guest.report('A widget cannot send a form. Use fetch.');
  function preventSubmit(event: Event): void {
    const method = (event as SubmitEvent).submitter?.getAttribute('formmethod');
    if ((method ?? (event.target as Element).getAttribute('method')) !== 'dialog') event.preventDefault();
  }
  guest.listen('submit', preventSubmit, true);

  /**
   * Listens at each element on the event's path. The bundle's own handlers must run first, and may stop the
   * event before it reaches the window.
   */
  function listenAlongPath(event: Event): void {
    const path = event.composedPath();
    const link = event.type === 'click' && path.find((target) => target instanceof HTMLAnchorElement);
    for (const target of path) {
      if (link) {
        const followIfLast = (current: Event): void => {
          if (current === event && (event.cancelBubble || target === window)) followLink(event, link);
        };
        target.addEventListener('click', followIfLast, { once: true });
      }
      // From a shadow root, `submit` never reaches the window.
      if (target instanceof HTMLFormElement) target.addEventListener('submit', preventSubmit);
    }
  }
  guest.listen('click', listenAlongPath, true);
  guest.listen('keydown', listenAlongPath, true);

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
    if (!copied) throw codedError('not_available', 'The browser blocked copying to the clipboard.');
  }
  Object.defineProperty(navigator, 'clipboard', {
    value: { writeText, write: rejectUnavailable, read: rejectUnavailable, readText: rejectUnavailable },
  });

  // A security policy cannot block WebRTC.
  for (const name of ['RTCPeerConnection', 'webkitRTCPeerConnection']) Reflect.deleteProperty(window, name);

  guest.listen('securitypolicyviolation', (event) => post({ type: 'blocked', url: event.blockedURI }));
  guest.listen('error', (event) => guest.report(event.error ?? event.message));
  guest.listen('unhandledrejection', (event) => guest.report(event.reason));
}
