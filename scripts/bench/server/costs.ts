// What each kind of work costs a node and its database. `docs/capacity.md` is worked out from these.
import { once } from 'node:events';
import { randomId } from '../../../src/common/random-id.ts';
import { API_PATH } from '../../../src/protocol/limits.ts';
import { type Cleanups, withCleanups } from '../cleanups.ts';
import { type Bench, type Figure, median } from '../figures.ts';
import { type Deskshop, startDeskshop } from './deskshop.ts';
import { createDeliveryTimer, createList, repeat, runLoad } from './load.ts';
import { readCpuMs } from './processes.ts';
import { addRecords, createEdits } from './records.ts';

const CLIENTS = 20;
const STORED_RECORDS = 20_000;
const CHAT_LISTENERS = 1000;

/** Returns the processor time that the node, and PostgreSQL, spend on each unit of `work`, which returns their number. */
async function measureCpu(
  { pid, postgresPid }: Deskshop,
  runs: number,
  what: string,
  work: () => Promise<number>,
): Promise<Figure[]> {
  const processes = new Map([
    ['the node', pid],
    ...(postgresPid ? [['PostgreSQL', postgresPid] as const] : []),
  ]);
  const pids = [...processes.values()];
  await work();
  const samples = await repeat(runs, async () => {
    const before = pids.map(readCpuMs);
    const count = await work();
    return pids.map((each, index) => (readCpuMs(each) - (before[index] as number)) / count);
  });
  return [...processes.keys()].map((name, index) => ({
    what: `${what}: processor time of ${name}`,
    value: median(samples.map((sample) => sample[index] as number)),
    unit: 'ms',
  }));
}

/** Returns a function that sends messages to a room, and waits until every listener has them. */
async function prepareChat(
  server: Deskshop,
  listeners: number,
  cleanups: Cleanups,
): Promise<() => Promise<number>> {
  let missing = 0;
  let onComplete = (): void => {};
  for (let account = 0; account < listeners; account++) {
    const socket = server.openSocket(account, '/social/socket');
    cleanups.push(() => socket.terminate());
    await once(socket, 'message');
    socket.on(
      'message',
      (data) => String(data).includes('"type":"message"') && --missing === 0 && onComplete(),
    );
  }
  let next = 0;
  return async () => {
    const count = 10 * CLIENTS;
    missing = count * listeners;
    const complete = new Promise<void>((resolve) => (onComplete = resolve));
    await repeat(count, () =>
      server
        .createClient(next++ % CHAT_LISTENERS)
        .send('POST', `/${API_PATH}/social/messages`, { room: 'global', text: randomId() }),
    );
    await complete;
    return count;
  };
}

export const measureCosts: Bench = (settings) =>
  withCleanups(async (cleanups) => {
    const server = await startDeskshop(settings, CHAT_LISTENERS, cleanups);
    const measure = (what: string, tasks: (() => Promise<unknown>)[]): Promise<Figure[]> =>
      measureCpu(server, settings.runs, what, async () => (await runLoad(tasks)).count);

    const writers = createList(CLIENTS, (account) => {
      const [device, nextEdit] = [server.createDevice(account), createEdits()];
      return () => device.write([nextEdit()]);
    });
    // The writers have no socket, so the second device pulls, as it does when it is on another node.
    const deliveries = await repeat(CLIENTS, (index) =>
      createDeliveryTimer(server.createDevice(CLIENTS + index), server.createDevice(CLIENTS + index)),
    );
    const reconnects = createList(CLIENTS, (account) => {
      const device = server.createDevice(2 * CLIENTS + account);
      return () => device.disconnect().then(() => device.listen(() => {}));
    });
    const figures = [
      ...(await measure('A write', writers)),
      ...(await measure('A write that a second device pulls', deliveries)),
      ...(await measure('A page that connects', reconnects)),
    ];
    for (const listeners of [1, CHAT_LISTENERS]) {
      await withCleanups(async (sockets) => {
        const what = `A chat message with ${listeners} listening`;
        figures.push(
          ...(await measureCpu(server, settings.runs, what, await prepareChat(server, listeners, sockets))),
        );
      });
    }

    const bytesBefore = await server.readDatabaseBytes();
    await addRecords(server.createDevice(3 * CLIENTS), STORED_RECORDS);
    const value = ((await server.readDatabaseBytes()) - bytesBefore) / STORED_RECORDS;
    return [...figures, { what: 'A 300-byte record in the database', value, unit: 'bytes' }];
  });
