import type { JSX } from 'preact';
import type { Health } from '../../protocol/accounts.ts';
import type { ServerClient } from '../../sync/types.ts';
import { useResource } from '../../ui/use-resource.ts';

/** Returns the name of the server's OpenID Connect provider, once it is known to have one. */
export function useProviderName(client: ServerClient): string | undefined {
  return useResource(() => client.request<Health>('GET', '/health')).value?.oidcProvider ?? undefined;
}

/** A link that signs in through the provider, and accepts an invitation on the way if it is given one. */
export function ProviderLink(props: { client: ServerClient; invitation?: string }): JSX.Element | null {
  const { client, invitation } = props;
  const name = useProviderName(client);
  if (!name) return null;
  const query = invitation === undefined ? '' : `?${new URLSearchParams({ invitation })}`;
  return (
    <>
      <a class="ds-button ds-account-wide" href={client.getUrl(`/oidc/start${query}`)}>
        Continue with {name}
      </a>
      <p class="ds-account-or">or</p>
    </>
  );
}
