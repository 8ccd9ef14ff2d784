import { createPrivateOrigins } from '../../services/fetch/private-origins.ts';
import type { AccountProps } from '../account/types.ts';

/** Lets the server reach private origins, and restarts the widgets that are waiting for them. */
export async function allowPrivateOrigins(
  { desktop, client }: AccountProps,
  origins: string[],
): Promise<void> {
  for (const origin of origins) await client.request('POST', '/allowed-origins', { origin });
  desktop.registry.getService(createPrivateOrigins).retry(origins);
}
