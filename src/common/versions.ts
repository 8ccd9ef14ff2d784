/** True if a stored record's `version` is above the one that this code writes. A missing version is not newer. */
export function isNewerVersion(version: unknown, current: number): boolean {
  return typeof version !== 'object' && Number(version) > current;
}
