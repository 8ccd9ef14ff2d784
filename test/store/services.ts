import { expect } from 'vitest';
import createPorts from '../../src/services/ports/service.ts';
import { createManifest, openTab, port } from '../services/rig.ts';

const SETTINGS = { fields: { city: { data_type: 'string' }, token: { data_type: 'secret' } } };
const MANIFESTS = [
  createManifest('timer', {
    permissions: ['files', 'queue', 'todos', 'todos-write', 'usage', 'usage-goals'],
    settings: SETTINGS,
    outputs: [port('done', 'number')],
  }),
  createManifest('chart', { inputs: [port('value', 'number')] }),
];

/** Starts a chart, and a timer that may use every service that stores something, on the default storage. */
export async function startTimerAndChart() {
  const tab = await openTab(MANIFESTS, '');
  const [timer, chart] = [await tab.start('timer'), await tab.start('chart')];
  const plotted = [];
  chart.ports.on('value', (value) => plotted.push(value));
  return { host: tab.host, wiring: tab.host.getService(createPorts), timer, plotted };
}

/** Writes a record of each kind that a backup holds, and a secret. */
export async function writeServiceData({ wiring, timer }) {
  await timer.settings.set({ city: 'Oslo', token: 'hunter2' });
  await timer.files.write('log/today.txt', 'Crème');
  await timer.queue.enqueue('sync', { minutes: 25 }, { key: 'first' });
  await timer.call('todos.add', { text: 'Buy milk' });
  const [from, to] = wiring.nodes.value;
  await wiring.connect(
    { node: from, port: from.manifest.outputs[0] },
    { node: to, port: to.manifest.inputs[0] },
  );
}

export async function expectServiceData({ timer, plotted }, token) {
  expect(timer.settings.get()).toEqual({ city: 'Oslo', token });
  expect(await timer.files.read('log/today.txt')).toBe('Crème');
  expect(await timer.queue.consume('sync')).toMatchObject([{ payload: { minutes: 25 }, attempts: 1 }]);
  expect(await timer.queue.enqueue('sync', null, { key: 'first' })).toMatchObject({ deduplicated: true });
  expect(await timer.call('todos.list', {})).toMatchObject([{ text: 'Buy milk', done: false }]);
  timer.ports.emit('done', 25);
  await expect.poll(() => plotted).toEqual([25]);
}
