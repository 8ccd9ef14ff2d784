import { DeskshopError } from '../../common/errors.ts';
import { createRateLimiter } from '../../common/rate-limit.ts';
import type { Caller } from '../../services/types.ts';
import { openLink } from '../../ui/open-link.ts';
import { afterPaint } from './after-paint.ts';
import type { MountOptions, RuntimeContext } from './runtime-context.ts';

interface Particulars {
  option: unknown;
  pressed: boolean;
}

type Request = (text: string, particulars: Particulars) => unknown;

const LONGEST_LINK = 4000;
/** A frame that has no size after so many paints starts without one. */
const MOST_PAINTS = 30;

/** What every frame may ask of the page, with no service loaded: the methods under `frame.`. */
export function createRequests(
  { prompts }: RuntimeContext,
  options: MountOptions,
  caller: Caller,
): Map<string, Request> {
  const { label } = caller.manifest;
  const mayToast = createRateLimiter(3, 0.5);
  const mayOpen = createRateLimiter(3, 0.5);
  let paints = 0;
  /** Only some browsers say which frame was pressed. The others say that something was, and what has focus. */
  const userIsHere = (pressed: boolean): boolean =>
    pressed && navigator.userActivation?.isActive && hasFocus(options.container);

  function toast(text: string, { option: duration }: Particulars): void {
    if (mayToast()) prompts.toast(text, { from: label, duration: Number(duration) || undefined });
  }

  async function copy(text: string, { pressed }: Particulars): Promise<boolean> {
    if (!userIsHere(pressed)) caller.require('clipboard');
    // Where the page cannot copy, the frame tries by itself.
    return (
      (await navigator.clipboard?.writeText(text).then(
        () => true,
        () => false,
      )) ?? false
    );
  }

  async function open(address: string, { pressed }: Particulars): Promise<void> {
    const url = address.length <= LONGEST_LINK && URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^(https?|mailto|tel):$/.test(url.protocol)) {
      throw new DeskshopError('invalid_arguments', 'Only web, mail and phone links can be opened.');
    }
    if (!mayOpen()) throw new DeskshopError('rate_limited', 'Too many links were opened at once.');
    // An address can carry data out, so one that the bundle may not reach is shown to the user first.
    const trusted = caller.has('links') || caller.has(`network:${url.origin}`);
    if (trusted && userIsHere(pressed)) openLink(url.href);
    else await prompts.offerLink(label, url.href);
  }

  /** Waits for a paint, which gives a frame its size. Gives false at once if no size is to be expected. */
  async function paint(): Promise<boolean> {
    if (document.hidden || !options.container.offsetWidth || ++paints > MOST_PAINTS) return false;
    await new Promise<void>(afterPaint);
    return true;
  }

  return new Map<string, Request>([
    ['frame.close', options.close],
    ['frame.toast', toast],
    ['frame.copy', copy],
    ['frame.open', open],
    ['frame.paint', paint],
  ]);
}

export function hasFocus(container: HTMLElement): boolean {
  return container.contains((container.getRootNode() as Document | ShadowRoot).activeElement);
}
