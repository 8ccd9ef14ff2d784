import { DeskshopError } from '../../bundle/errors.ts';
import { allowance } from '../../sandbox/allowance.ts';
import type { Caller } from '../../services/service.ts';
import type { Place, Stage } from './stage.ts';

const LONGEST_LINK = 4000;

/** What every frame may ask of the page, with no service loaded: the methods under `frame.`. */
export function createRequests(
  { prompts }: Stage,
  place: Place,
  caller: Caller,
): Map<string, (text: string, option: unknown) => unknown> {
  const { label } = caller.manifest;
  const mayToast = allowance(3, 0.5);
  const mayOpen = allowance(3, 0.5);
  /** A frame cannot fake this: only the user's own click or key activates the page above it. */
  const userIsHere = (): boolean => navigator.userActivation?.isActive && hasFocus(place.container);

  function toast(text: string, duration: unknown): void {
    if (mayToast()) prompts.toast(text, { from: label, duration: Number(duration) || undefined });
  }

  async function copy(text: string): Promise<boolean> {
    if (!userIsHere()) caller.require('clipboard');
    // Where the page cannot copy, the frame tries by itself.
    return (
      (await navigator.clipboard?.writeText(text).then(
        () => true,
        () => false,
      )) ?? false
    );
  }

  async function open(address: string): Promise<void> {
    const url = address.length <= LONGEST_LINK && URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^(https?|mailto|tel):$/.test(url.protocol)) {
      throw new DeskshopError('invalid_arguments', 'Only web, mail and phone links can be opened.');
    }
    if (!mayOpen()) throw new DeskshopError('rate_limited', 'Too many links were opened at once.');
    // An address can carry data out, so one that the bundle may not reach is shown to the user first.
    const trusted = caller.has('links') || caller.has(`network:${url.origin}`);
    if (trusted && userIsHere()) window.open(url, '_blank', 'noopener,noreferrer');
    else await prompts.offerLink(label, url.href);
  }

  return new Map<string, (text: string, option: unknown) => unknown>([
    ['frame.close', place.close],
    ['frame.toast', toast],
    ['frame.copy', copy],
    ['frame.open', open],
  ]);
}

export function hasFocus(container: HTMLElement): boolean {
  return container.contains((container.getRootNode() as Document | ShadowRoot).activeElement);
}
