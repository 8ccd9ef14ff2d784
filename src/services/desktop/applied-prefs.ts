/** The types of which one bundle at a time is applied, each with the preference that names it. */
export const APPLIED_PREFS = { scene: 'scene', 'icon-set': 'iconSet', 'cursor-set': 'cursorSet' } as const;
