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

export type Permission = keyof typeof PERMISSIONS;

/** What a user can allow one bundle. No manifest can ask for `page`. */
export type Grant = Permission | `network:${string}` | `route:${string}` | 'page';

const NETWORK = 'network:';
const ROUTE = 'route:';

/** Everything that a manifest asks for. */
export function grantsAskedBy(manifest: {
  permissions: Permission[];
  network: string[];
  routes: string[];
}): Grant[] {
  return [
    ...manifest.permissions,
    ...manifest.network.map((origin): Grant => `${NETWORK}${origin}`),
    ...manifest.routes.map((route): Grant => `${ROUTE}${route}`),
  ];
}

export function originsIn(grants: readonly Grant[]): string[] {
  return grants.filter((grant) => grant.startsWith(NETWORK)).map((grant) => grant.slice(NETWORK.length));
}

export function describeGrant(grant: Grant): string {
  if (grant === 'page') return 'Run outside the sandbox, with full access to this page';
  if (grant.startsWith(NETWORK)) return `Connect to ${grant.slice(NETWORK.length)}`;
  if (grant.startsWith(ROUTE)) return `Read ${grant.slice(ROUTE.length)} on this WordPress site, as you`;
  return PERMISSIONS[grant as Permission];
}

/** True for one bare web origin. Nothing else may be written into a frame's security policy. */
export function isOrigin(text: string): boolean {
  return /^(https?|wss?):\/\/([a-z0-9_-]+(\.[a-z0-9_-]+)*|\[[0-9a-f:]+\])(:\d{1,5})?$/.test(text);
}
