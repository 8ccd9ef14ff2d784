/** The bundle types of which only one is applied at a time, each with the preference that holds its slug. */
export const APPLIED_PREFS = { scene: 'scene', 'icon-set': 'iconSet', 'cursor-set': 'cursorSet' } as const;
