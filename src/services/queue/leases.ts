import * as z from 'zod/mini';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { NEWER_FORMAT_NOTICE } from '../../store/versions.ts';
import type { ServiceHost } from '../types.ts';

const leaseSchema = z.object({
  /** Which delivery of the message it covers. */
  attempt: z.number(),
  until: z.number(),
  /** The lock that its tab holds while it lives. Absent where the browser has no locks. */
  tab: z.optional(z.string()),
});
const recordSchema = z.object({ version: z.literal(1), leases: z.record(z.string(), leaseSchema) });

export type Lease = z.infer<typeof leaseSchema>;

interface Leases {
  /** Lets `change` edit a bundle's live leases, by message id, with no other tab's edit between. */
  edit(slug: string, change: (leases: Map<string, Lease>, tab: string | undefined) => void): Promise<void>;
}

export function leasesKey(slug: string): string {
  return `queue-leases/${slug}`;
}

/**
 * Decides which tab gets a message. Tabs hear of each other's data a moment late, so a claim goes through a
 * database transaction. A lease ends at its time, or as soon as its tab is gone.
 */
export function createLeases(host: ServiceHost): Leases {
  // Locks are missing on a plain-http site, and refused where storage is blocked.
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

  function read(record: unknown): [string, Lease][] {
    return Object.entries(recordSchema.safeParse(record).data?.leases ?? {});
  }

  /** The leases are read first: a tab that starts later is then not mistaken for one that is gone. */
  async function goneTabs(key: string): Promise<(string | undefined)[]> {
    const own = await ownTab;
    if (!own) return [];
    const tabs = read(await host.database.get(key)).map(([, lease]) => lease.tab);
    const held = (await locks?.query())?.held?.map((lock) => lock.name) ?? [];
    return tabs.filter((tab) => tab && !held.includes(tab));
  }

  return {
    async edit(slug, change) {
      const key = leasesKey(slug);
      const [tab, gone] = await Promise.all([ownTab, goneTabs(key)]);
      await host.database.update([key], ([record]) => {
        if (Object(record).version > 1) throw new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message);
        const leases = new Map(
          read(record).filter(([, lease]) => lease.until > Date.now() && !gone.includes(lease.tab)),
        );
        change(leases, tab);
        return [[key, leases.size > 0 ? { version: 1, leases: Object.fromEntries(leases) } : undefined]];
      });
    },
  };
}
