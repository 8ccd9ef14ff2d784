// The rows about devices that connect, and stay connected.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Cleanups, withCleanups } from '../cleanups.ts';
import { type Bench, formatCount, median, percentile, sampleAlternately, timeMs } from '../figures.ts';
import type { Settings } from '../harness.ts';
import { startDeskshop } from './deskshop.ts';
import { createDeliveryTimer, repeat } from './load.ts';
import { readMemoryKb, readOpenFileLimit } from './processes.ts';
import { addRecords } from './records.ts';

const RECONNECTS_PER_RUN = 40;
const FEW_DEVICES = 50;
/** This many accounts of each server write, and the others are only connected. */
const WRITING_ACCOUNTS = FEW_DEVICES / 2;
const WRITES_PER_RUN = 500;
const WARM_UP_WRITES = 3000;
const SOCKETS_PER_DEVICE = 2;
const SPARE_FILES = 2000;
/** By then the idle HTTP connections have closed, and the engine has given back the memory that it does not need. */
const SETTLE_MS = 30_000;

export const measureReconnect: Bench = (settings) =>
  withCleanups(async (cleanups) => {
    const server = await startDeskshop(settings, 2, cleanups);
    async function prepare(account: number, records: number): Promise<() => Promise<number>> {
      const device = server.createDevice(account);
      await addRecords(device, records);
      return async () => {
        await device.disconnect();
        return timeMs(() => device.listen(() => {}));
      };
    }
    const records = 100_000 * settings.scale;
    const runs = settings.runs * RECONNECTS_PER_RUN;
    const [many, few] = await sampleAlternately(runs, await prepare(0, records), await prepare(1, 100));
    return [
      {
        what: `Reconnecting with nothing new, ${formatCount(records)} records`,
        value: median(many),
        unit: 'ms',
        baseline: { what: '100 records', value: median(few) },
        budget: { times: 1.25 },
      },
    ];
  });

async function connectDevices(
  settings: Settings,
  count: number,
  cleanups: Cleanups,
): Promise<{ pid: number; timeDeliveries(): Promise<number[]> }> {
  const server = await startDeskshop(settings, count / 2, cleanups);
  const timers: (() => Promise<number>)[] = [];
  for (let account = 0; account < count / 2; account++) {
    const [writer, reader] = [server.createDevice(account), server.createDevice(account)];
    const [timer] = await Promise.all([createDeliveryTimer(writer, reader), writer.listen(() => {})]);
    if (account < WRITING_ACCOUNTS) timers.push(timer);
    else await Promise.all([writer.closeIdleConnection(), reader.closeIdleConnection()]);
  }
  const timeDelivery = (index: number): Promise<number> =>
    (timers[index % timers.length] as () => Promise<number>)();
  await repeat(WARM_UP_WRITES, timeDelivery);
  return { pid: server.pid, timeDeliveries: () => repeat(WRITES_PER_RUN, timeDelivery) };
}

export const measureDevices: Bench = (settings) =>
  withCleanups(async (cleanups) => {
    const possible = Math.floor((readOpenFileLimit() - SPARE_FILES) / SOCKETS_PER_DEVICE / 100) * 100;
    const count = Math.min(5000 * settings.scale, possible);
    if (count <= FEW_DEVICES) throw new Error('Too few files may be open. Raise `ulimit -n`.');
    const many = await connectDevices(settings, count, cleanups);
    const few = await connectDevices(settings, FEW_DEVICES, cleanups);
    const [manyMs, fewMs] = await sampleAlternately(settings.runs, many.timeDeliveries, few.timeDeliveries);
    await sleep(SETTLE_MS);
    return [
      {
        what: `Memory for each of ${formatCount(count)} connected devices`,
        value: (readMemoryKb(many.pid) - readMemoryKb(few.pid)) / (count - FEW_DEVICES),
        unit: 'KB',
        budget: { max: 40 },
      },
      {
        what: `Delivering a write among ${formatCount(count)} devices, 95th percentile`,
        value: percentile(manyMs.flat(), 0.95),
        unit: 'ms',
        baseline: { what: `among ${FEW_DEVICES}`, value: percentile(fewMs.flat(), 0.95) },
        budget: { times: 2 },
      },
    ];
  });
