/** The services declare the permissions, and `services/permissions.ts` merges their names into this interface. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be merged
export interface NamedPermissions {}

/** What a manifest may ask for in `permissions`. */
export type NamedPermission = keyof NamedPermissions;

/** Something that a user can allow a bundle to do. No manifest can ask for `page`. */
export type Permission =
  NamedPermission | `network:${string}` | `route:${string}` | `connector:${string}` | 'page';

/** Something that a bundle was refused: a permission, or an administrator's approval of a private origin. */
export type Need = Permission | `private:${string}`;

const NETWORK = 'network:';
const ROUTE = 'route:';

/** Returns every permission that a manifest asks for, including its origins, routes and connectors. */
export function getRequestedPermissions(manifest: {
  permissions: NamedPermission[];
  network: string[];
  routes: string[];
  connectors?: string[];
}): Permission[] {
  return [
    ...manifest.permissions,
    ...manifest.network.map((origin): Permission => `${NETWORK}${origin}`),
    ...manifest.routes.map((route): Permission => `${ROUTE}${route}`),
    ...(manifest.connectors ?? []).map((target): Permission => `connector:${target}`),
  ];
}

export function getGrantedOrigins(grants: readonly Permission[]): string[] {
  return grants
    .filter((permission) => permission.startsWith(NETWORK))
    .map((permission) => permission.slice(NETWORK.length));
}

/** True for an origin with no path or wildcard. Nothing else may be written into a frame's security policy. */
export function isOrigin(text: string): boolean {
  return /^(https?|wss?):\/\/([a-z0-9_-]+(\.[a-z0-9_-]+)*|\[[0-9a-f:]+\])(:\d{1,5})?$/.test(text);
}
