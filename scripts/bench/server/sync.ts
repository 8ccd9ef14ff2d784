// The rows that compare Deskshop's sync with CouchDB's.

import { type Cleanups, withCleanups } from '../cleanups.ts';
import {
  type Bench,
  type Figure,
  formatCount,
  median,
  percentile,
  sampleAlternately,
  timeMs,
} from '../figures.ts';
import type { Settings } from '../harness.ts';
import { startCouchDb } from './couchdb.ts';
import { startDeskshop } from './deskshop.ts';
import { createDeliveryTimer, createList, type LoadResult, repeat, runLoad } from './load.ts';
import type { Peer } from './peer.ts';
import { addRecords, createEdits } from './records.ts';

const WRITES_PER_RUN = 200;
/** Both servers compile their code as they run. */
const WARM_UP_WRITES = 2000;

type Prepare<Sample> = (peer: Peer) => Promise<() => Promise<Sample>>;

/** Prepares a measurement on each server, and takes its samples in turn. Without CouchDB, its list is empty. */
async function compare<Sample>(
  { runs }: Settings,
  [deskshop, couchDb]: [Peer, Peer?],
  prepare: Prepare<Sample>,
): Promise<[Sample[], Sample[]]> {
  const subject = await prepare(deskshop);
  if (couchDb) return sampleAlternately(runs, subject, await prepare(couchDb));
  const [samples] = await sampleAlternately<Sample | undefined>(runs, subject, async () => undefined);
  return [samples as Sample[], []];
}

async function startPeers(settings: Settings, accounts: number, cleanups: Cleanups): Promise<[Peer, Peer?]> {
  const deskshop = await startDeskshop(settings, accounts, cleanups);
  return settings.couchdb ? [deskshop, await startCouchDb(settings.couchdb, accounts, cleanups)] : [deskshop];
}

function toBaseline(value: number): Figure['baseline'] {
  return Number.isNaN(value) ? undefined : { what: 'CouchDB', value };
}

export const measureDelay: Bench = (settings) =>
  withCleanups(async (cleanups) => {
    const records = 10_000 * settings.scale;
    const peers = await startPeers(settings, 1, cleanups);
    const samples = await compare(settings, peers, async (peer) => {
      const writer = peer.createDevice(0);
      await addRecords(writer, records);
      // A page that writes has its sockets too. CouchDB is spared the second feed.
      if (peer === peers[0]) await writer.listen(() => {});
      const timeDelivery = await createDeliveryTimer(writer, peer.createDevice(0));
      await repeat(WARM_UP_WRITES, timeDelivery);
      return () => repeat(WRITES_PER_RUN, timeDelivery);
    });
    const what = `From a 300-byte write to a second device, among ${formatCount(records)} records`;
    return [0.5, 0.95].map((share, index) => ({
      what: index === 0 ? what : 'The same, 95th percentile',
      value: percentile(samples[0].flat(), share),
      unit: 'ms',
      baseline: toBaseline(percentile(samples[1].flat(), share)),
      budget: { times: 0.5 },
    }));
  });

export const measureWrites: Bench = async (settings) => {
  const clients = 100 * settings.scale;
  const measure = (replacesAll: boolean): Promise<[LoadResult[], LoadResult[]]> =>
    withCleanups(async (cleanups) =>
      compare(settings, await startPeers(settings, clients, cleanups), async (peer) => {
        const writers = createList(clients, (account) => {
          const [device, nextEdit] = [peer.createDevice(account), createEdits({ replacesAll })];
          return () => device.write([nextEdit()]);
        });
        return () => runLoad(writers);
      }),
    );
  const summarize = (
    [ours, theirs]: [LoadResult[], LoadResult[]],
    field: keyof LoadResult,
  ): Pick<Figure, 'value' | 'baseline'> => ({
    value: median(ours.map((result) => result[field])),
    baseline: toBaseline(median(theirs.map((result) => result[field]))),
  });
  const [edits, replacements] = [await measure(false), await measure(true)];
  return [
    {
      what: `Acknowledged writes of ${formatCount(clients)} clients`,
      ...summarize(edits, 'sustainedRate'),
      unit: 'a second',
      budget: { atLeastTimes: 3 },
    },
    {
      what: 'The same while they connect, after a pause',
      ...summarize(edits, 'startRate'),
      unit: 'a second',
    },
    { what: 'The slowest of those writes', ...summarize(edits, 'slowestMs'), unit: 'ms' },
    {
      what: 'Writes that each add a state to the history',
      ...summarize(replacements, 'sustainedRate'),
      unit: 'a second',
    },
  ];
};

export const measureFirstPull: Bench = (settings) =>
  withCleanups(async (cleanups) => {
    const records = 10_000 * settings.scale;
    const [ours, theirs] = await compare(settings, await startPeers(settings, 1, cleanups), async (peer) => {
      await addRecords(peer.createDevice(0), records);
      return () =>
        timeMs(async () => {
          const count = await peer.createDevice(0).pull();
          if (count !== records) throw new Error(`The pull had ${count} of ${records} records.`);
        });
    });
    return [
      {
        what: `First pull of ${formatCount(records)} records`,
        value: median(ours),
        unit: 'ms',
        baseline: toBaseline(median(theirs)),
        budget: { times: 1 },
      },
    ];
  });
