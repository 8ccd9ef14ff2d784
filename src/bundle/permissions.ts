/** What a manifest may ask for in `permissions`, each in the words that the user is shown. */
export const PERMISSIONS = {
  clipboard: 'Copy to your clipboard at any time',
  links: 'Open the links you click, without asking each time',
  notifications: 'Send you notifications',
  events: 'Exchange broadcasts with other widgets',
  calls: 'Call functions that other widgets offer',
  files: 'Keep files in its own storage',
  queue: 'Keep a queue of jobs in its own storage',
  desktop: 'Change your wallpaper, icons and pointer, and open apps and widgets',
  usage: 'Record and read the time that you spend in this desktop’s apps and widgets',
  'usage-live': 'See which of this desktop’s apps or widgets you are using',
  'usage-goals': 'Read your screen time goals, and record your progress on them',
  todos: 'Read your to-dos',
  'todos-write': 'Add, tick and delete your to-dos',
  focus: 'Read your focus sessions',
  installed: 'See which widgets you have installed',
  profile: 'Read your display name',
  conversations: 'Read your conversations, where this site shares them',
  projects: 'Read your projects, where this site shares them',
  models: 'Read the list of AI models, where this site shares one',
} as const;

export type PermissionName = keyof typeof PERMISSIONS;

/** What a user can allow one bundle. No manifest can ask for `page`. */
export type Permission = PermissionName | `network:${string}` | `route:${string}` | 'page';

const NETWORK = 'network:';
const ROUTE = 'route:';

/** Everything that a manifest asks for. */
export function requestedPermissions(manifest: {
  permissions: PermissionName[];
  network: string[];
  routes: string[];
}): Permission[] {
  return [
    ...manifest.permissions,
    ...manifest.network.map((origin): Permission => `${NETWORK}${origin}`),
    ...manifest.routes.map((route): Permission => `${ROUTE}${route}`),
  ];
}

export function grantedOrigins(grants: readonly Permission[]): string[] {
  return grants
    .filter((permission) => permission.startsWith(NETWORK))
    .map((permission) => permission.slice(NETWORK.length));
}

export function describePermission(permission: Permission): string {
  if (permission === 'page') return 'Run outside the sandbox, with full access to this page';
  if (permission.startsWith(NETWORK)) return `Connect to ${permission.slice(NETWORK.length)}`;
  if (permission.startsWith(ROUTE))
    return `Read ${permission.slice(ROUTE.length)} on this WordPress site, as you`;
  return PERMISSIONS[permission as PermissionName];
}

/** True for one bare web origin. Nothing else may be written into a frame's security policy. */
export function isOrigin(text: string): boolean {
  return /^(https?|wss?):\/\/([a-z0-9_-]+(\.[a-z0-9_-]+)*|\[[0-9a-f:]+\])(:\d{1,5})?$/.test(text);
}
