import { DeskshopError } from '../../common/errors.ts';
import { createRateLimiter } from '../../common/rate-limit.ts';
import type { CallArgs, CallResult } from '../../sandbox/contract.ts';
import type { FrameContract } from '../../sandbox/frame-contract.ts';
import { loadOnDemandScript } from '../../sandbox/on-demand-scripts.ts';
import type { Caller } from '../../services/types.ts';
import { openLink } from '../../ui/open-link.ts';
import { afterPaint } from './after-paint.ts';
import type { MountOptions, RuntimeContext } from './runtime-context.ts';

type Methods = FrameContract['methods'];

/** The frame is untrusted, so each handler checks the fields that it reads. */
type Unchecked<Args> = { [Field in keyof Args]?: unknown };

/** `pressed` is false if the browser says that the user has not just clicked or typed in the frame. */
type FrameMethods = {
  [Name in keyof Methods]: (
    args: Unchecked<CallArgs<Methods[Name]>>,
    pressed: boolean,
  ) => CallResult<Methods[Name]> | Promise<CallResult<Methods[Name]>>;
};

const PROMPT_LIMIT = { burst: 3, intervalMs: 2000 };
const MAX_URL_LENGTH = 4000;
/** A frame that has no size after this many paints starts without one. */
const MAX_PAINTS = 30;

const asString = (value: unknown): string => (typeof value === 'string' ? value : '');

/** Implements the methods of `FrameContract`, by their full names. */
export function createFrameMethods(
  { prompts }: RuntimeContext,
  { container, close }: MountOptions,
  caller: Caller,
  navigate: (url?: string) => void,
): Map<string, (args: never, pressed: boolean) => unknown> {
  const { label } = caller.manifest;
  const allowToast = createRateLimiter(PROMPT_LIMIT);
  const allowLink = createRateLimiter(PROMPT_LIMIT);
  let paints = 0;

  const methods: FrameMethods = {
    close: () => close(),
    toast({ text, duration }) {
      if (allowToast())
        prompts.toast(asString(text), { from: label, duration: Number(duration) || undefined });
    },
    async copy({ text }, pressed) {
      if (!isUserAction(container, pressed)) caller.require('clipboard');
      try {
        await navigator.clipboard.writeText(asString(text));
        return true;
      } catch {
        // Where the page cannot copy, the frame tries by itself.
        return false;
      }
    },
    async open(args, pressed) {
      const text = asString(args.url);
      const url = text.length <= MAX_URL_LENGTH && URL.canParse(text) ? new URL(text) : undefined;
      if (!url || !/^(https?|mailto|tel):$/.test(url.protocol)) {
        throw new DeskshopError('invalid_arguments', 'Only web, mail and phone links can be opened.');
      }
      if (!allowLink()) throw new DeskshopError('rate_limited', 'Too many links were opened at once.');
      // A URL can carry data out, so one that the bundle may not connect to is shown to the user first.
      const trusted = caller.has('links') || caller.has(`network:${url.origin}`);
      if (trusted && isUserAction(container, pressed)) openLink(url.href);
      else await prompts.offerLink(label, url.href);
    },
    navigate: ({ url }) => navigate(url === undefined ? undefined : asString(url)),
    getScript: ({ name }) => loadOnDemandScript(asString(name)),
    async explainFailure({ message, source }) {
      const { explainFailure } = await import('../../formats/native/widget/explain-failure.ts');
      return explainFailure(asString(message), asString(source));
    },
    async waitForPaint() {
      if (document.hidden || !container.offsetWidth || ++paints > MAX_PAINTS) return false;
      await new Promise<void>(afterPaint);
      return true;
    },
  };
  return new Map(Object.entries(methods).map(([name, method]) => [`frame.${name}`, method]));
}

/**
 * Only some browsers report which frame was pressed. For the others, any recent press counts if the frame has the
 * focus.
 */
export function isUserAction(container: HTMLElement, pressed: boolean): boolean {
  return pressed && navigator.userActivation?.isActive && hasFocus(container);
}

export function hasFocus(container: HTMLElement): boolean {
  return container.contains((container.getRootNode() as Document | ShadowRoot).activeElement);
}
