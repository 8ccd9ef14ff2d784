import type { NamedPermission, Permission } from '../bundle/permissions.ts';
import calls from './calls/permissions.ts';
import desktop from './desktop/permissions.ts';
import documents from './documents/permissions.ts';
import events from './events/permissions.ts';
import fetch from './fetch/permissions.ts';
import files from './files/permissions.ts';
import focus from './focus/permissions.ts';
import notifications from './notifications/permissions.ts';
import page from './page/permissions.ts';
import type { PermissionTable } from './permission-table.ts';
import queue from './queue/permissions.ts';
import social from './social/permissions.ts';
import todos from './todos/permissions.ts';
import usage from './usage/permissions.ts';

/** Everything that a manifest may ask for in `permissions`. This is data only, so Node can import it too. */
export const PERMISSIONS = {
  // These two guard methods of the frame itself, which belong to no service.
  clipboard: { description: 'Copy to your clipboard at any time', icon: 'copy' },
  links: { description: 'Open the links you click, without asking each time', icon: 'external' },
  ...notifications,
  ...events,
  ...calls,
  ...files,
  ...documents,
  ...queue,
  ...desktop,
  ...usage,
  ...todos,
  ...focus,
  ...page,
  ...fetch,
  ...social,
} satisfies PermissionTable;

declare module '../bundle/permissions.ts' {
  interface NamedPermissions extends Record<keyof typeof PERMISSIONS, true> {}
}

export function isNamedPermission(name: string): name is NamedPermission {
  return Object.hasOwn(PERMISSIONS, name);
}

/** How a permission is shown to the user. A name that only a newer Deskshop knows is shown as it is. */
export function getPermissionDetails(permission: Permission): PermissionTable[string] {
  if (permission === 'page') return { description: 'Do anything that this page can, with no protection' };
  const [, kind, target] = permission.match(/^(network|route|connector):(.*)/s) ?? [];
  if (kind === 'network') return { description: `Connect to ${target}`, icon: 'globe' };
  if (kind === 'connector') {
    const [, name = target, functionName] = target?.match(/^(.*?)\/(.*)/s) ?? [];
    const action = functionName ? `Run ${functionName} of` : 'Use all of';
    return { description: `${action} the connector “${name}”, as you`, icon: 'exchange' };
  }
  if (kind === 'route') {
    // WordPress names its own routes after what they hold, such as /wp/v2/posts.
    const content = target?.match(/^\/wp\/v2\/([a-z]+)$/)?.[1];
    const subject = content ? `the ${content} (${target})` : target;
    return { description: `Read ${subject} on this WordPress site, as you`, icon: 'globe' };
  }
  return isNamedPermission(permission) ? PERMISSIONS[permission] : { description: permission };
}

export function describePermission(permission: Permission): string {
  return getPermissionDetails(permission).description;
}
