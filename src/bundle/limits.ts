export const KIB = 1024;
export const MIB = 1024 * KIB;

export const LIMITS = {
  /** The zip itself, including any junk files. */
  archiveBytes: 64 * MIB,
  /** The total size of the files that are not left out. */
  unpackedBytes: 25 * MIB,
  files: 2000,
  /** Junk files and folders count towards this limit. */
  archiveEntries: 65_535,
  pathLength: 1024,
  manifestBytes: MIB,
  /** The total `recordSize` of what one bundle saves. */
  dataLength: 10 * MIB,
} as const;
