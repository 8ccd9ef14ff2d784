export const KIB = 1024;
export const MIB = 1024 * KIB;

export const LIMITS = {
  /** The zip itself, with whatever litter it holds. */
  archiveBytes: 64 * MIB,
  /** Everything that is kept, counted while it inflates. */
  unpackedBytes: 25 * MIB,
  files: 2000,
  /** Litter and folders count towards this one. */
  archiveEntries: 65_535,
  pathLength: 1024,
  manifestBytes: MIB,
} as const;
