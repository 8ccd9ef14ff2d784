/**
 * Every preference, grouped by how it refers to bundles, so that deleting a bundle's data can remove those
 * references. A test requires a sample of each in `test/store/samples/`.
 */
export const PREF_NAMES = {
  /** Each holds one slug. */
  choices: ['scene', 'iconSet', 'cursorSet'],
  /** Each holds a list of slugs. */
  lists: ['windows', 'minimized'],
  /** Each is followed by a slug. */
  prefixes: ['window:', 'ignored:', 'unexplained:', 'pinned:', 'muted:', 'searchAccess:'],
  others: [
    'theme',
    'accent',
    'customTheme',
    'wallpaper',
    'doNotDisturb',
    'lastBackup',
    'shuffle',
    'sceneSince',
    'announcedUpdates',
    'announcedConflicts',
    'expiryWarned',
    'page',
    'searchEngine',
  ],
  /** Each is followed by the id of one item of a list. */
  items: ['todo:', 'goal:'],
  /** Each is followed by a card's id. */
  cards: ['shared:'],
} as const;

type Names = typeof PREF_NAMES;

export type ItemPrefix = Names['items'][number];

export type PrefName =
  Names['choices' | 'lists' | 'others'][number] | `${Names['prefixes' | 'items' | 'cards'][number]}${string}`;

export type ListPref = Names['lists'][number];

/** These describe this browser. All others belong to the user's account. */
const DEVICE_PREFS: string[] = [
  'windows',
  'minimized',
  'window:',
  'ignored:',
  'unexplained:',
  'searchAccess:',
  'sceneSince',
  'announcedUpdates',
  'announcedConflicts',
  'expiryWarned',
  'page',
  'doNotDisturb',
  'lastBackup',
  'customTheme',
] satisfies PrefName[];

export function isDevicePref(name: string): boolean {
  return DEVICE_PREFS.includes(name.replace(/:.*/s, ':'));
}
