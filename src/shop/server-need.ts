import type { ServerLink } from '../sync/types.ts';

/** A manifest or a catalog's row. */
export type WithPermissions = { permissions: readonly string[] } | undefined;

export function needsServer(bundle: WithPermissions): boolean {
  return bundle?.permissions.some((permission) => permission.startsWith('social-')) ?? false;
}

/** Says what a bundle lacks here, if it needs a server and the browser is not signed in to one. Reactive. */
export function describeServerNeed(
  server: ServerLink | undefined,
  bundle: WithPermissions,
): string | undefined {
  const client = server?.client.value;
  if (!needsServer(bundle) || (client?.user.value && client.status.value.state !== 'expired'))
    return undefined;
  return server ? 'Needs sign-in' : 'Needs a server';
}
