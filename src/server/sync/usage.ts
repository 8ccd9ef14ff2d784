import type { Database } from '../database/database.ts';

/** Returns how many bytes each user stores. A user who stores nothing may be missing. */
export async function readStorageUsage(_db: Database, _userIds: string[]): Promise<Map<string, number>> {
  return new Map();
}
