import * as z from 'zod/mini';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { isNewerVersion } from '../../common/versions.ts';
import { NEWER_FORMAT_NOTICE } from '../../store/versions.ts';
import type { ServiceHost } from '../types.ts';

const VERSION = 1;

const leaseSchema = z.object({
  /** The delivery attempt that this lease covers. */
  attempt: z.number(),
  until: z.number(),
  /** The name of the lock that the lease's tab holds while it is open. Absent if the browser has no locks. */
  tab: z.optional(z.string()),
});
const recordSchema = z.object({ version: z.literal(VERSION), leases: z.record(z.string(), leaseSchema) });

export type Lease = z.infer<typeof leaseSchema>;

interface Leases {
  /** Lets `change` edit a bundle's active leases, by message id, in one transaction. */
  edit(slug: string, change: (leases: Map<string, Lease>, tab: string | undefined) => void): Promise<void>;
}

export function getLeasesKey(slug: string): string {
  return `queue-leases/${slug}`;
}

/**
 * Decides which tab gets a message. Tabs see each other's writes after a short delay, so a claim uses a
 * database transaction. A lease ends when it expires, or as soon as its tab closes.
 */
export function createLeases(host: ServiceHost): Leases {
  // Locks are missing on a plain-http site, and fail where storage is blocked.
  const locks: LockManager | undefined = globalThis.navigator?.locks ?? undefined;
  const ownTab = new Promise<string | undefined>((resolve) => {
    if (!locks) return resolve(undefined);
    const name = `deskshop-queue-${randomId()}`;
    const hold = (): Promise<void> => {
      resolve(name);
      return new Promise((release) => onAbort(host.signal, () => release()));
    };
    locks.request(name, hold).catch(() => resolve(undefined));
  });

  function parseLeases(record: unknown): [string, Lease][] {
    return Object.entries(recordSchema.safeParse(record).data?.leases ?? {});
  }

  /**
   * The leases are read before the locks, so that a tab that opens in between is not mistaken for a closed
   * one.
   */
  async function findClosedTabs(key: string): Promise<(string | undefined)[]> {
    const own = await ownTab;
    if (!own) return [];
    const tabs = parseLeases(await host.database.get(key)).map(([, lease]) => lease.tab);
    const held = (await locks?.query())?.held?.map((lock) => lock.name) ?? [];
    return tabs.filter((tab) => tab && !held.includes(tab));
  }

  return {
    async edit(slug, change) {
      const key = getLeasesKey(slug);
      const [tab, closedTabs] = await Promise.all([ownTab, findClosedTabs(key)]);
      await host.database.update([key], ([record]) => {
        if (isNewerVersion(Object(record).version, VERSION))
          throw new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message);
        const leases = new Map(
          parseLeases(record).filter(
            ([, lease]) => lease.until > Date.now() && !closedTabs.includes(lease.tab),
          ),
        );
        change(leases, tab);
        return [
          [key, leases.size > 0 ? { version: VERSION, leases: Object.fromEntries(leases) } : undefined],
        ];
      });
    },
  };
}
