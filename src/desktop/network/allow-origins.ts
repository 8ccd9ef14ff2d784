import { errorMessage } from '../../common/errors.ts';
import { createPrivateOrigins } from '../../services/fetch/private-origins.ts';
import { isAdministrator } from '../account/roles.ts';
import type { AccountProps } from '../account/types.ts';

/** How long after a form is saved a refusal still counts as its result. */
const WATCH_MS = 30_000;
/** Refusals that come this close together share a toast. */
const BATCH_MS = 500;
const TOAST_MS = 30_000;
const MAX_NAMED_ORIGINS = 3;

/** Lets the server reach private origins, and restarts the widgets that are waiting for them. */
export async function allowPrivateOrigins(
  { desktop, client }: AccountProps,
  origins: string[],
): Promise<void> {
  for (const origin of origins) await client.request('POST', '/allowed-origins', { origin });
  desktop.registry.getService(createPrivateOrigins).retry(origins);
}

/**
 * If the server refuses origins that an administrator has just typed, offers to allow them with one press. An
 * origin that a bundle chose by itself is offered only on its card.
 */
export function offerTypedOrigins(props: AccountProps, typed: string[]): void {
  const { toasts, registry } = props.desktop;
  if (!isAdministrator(props.client.user.peek()?.role)) return;
  const watched = new Set(typed);
  const refused: string[] = [];

  function showOffer(): void {
    const origins = refused.splice(0);
    const subject =
      origins.length > MAX_NAMED_ORIGINS
        ? `${origins.length} of your addresses`
        : new Intl.ListFormat('en').format(origins);
    const run = (): void =>
      void allowPrivateOrigins(props, origins).catch((error) =>
        toasts.show(errorMessage(error), { tone: 'error' }),
      );
    toasts.show(`Let the server reach ${subject} on its private network, for every account?`, {
      duration: TOAST_MS,
      action: { label: 'Allow', run },
    });
  }
  const stop = registry.getService(createPrivateOrigins).onRefused((origin) => {
    if (watched.delete(origin) && refused.push(origin) === 1) setTimeout(showOffer, BATCH_MS);
  });
  setTimeout(stop, WATCH_MS);
}
