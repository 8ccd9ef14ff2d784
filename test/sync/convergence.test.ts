import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { startTestServer } from '../server/harness.ts';
import { newProfile } from '../store/browser.ts';
import { loseReply, offline, openDevice, readHistory, settle } from './devices.ts';

/** Set `SYNC_RUNS` for a longer search. */
const RUNS = Number(process.env.SYNC_RUNS ?? 25);
const YEAR_MS = 365 * 86_400_000;
const CLOCK_ERRORS = [0, 10 * YEAR_MS, -5 * YEAR_MS, 1000];

/** Each edit puts in a word that no other has, by which it is found again. */
const EDITS = {
  addLine: [
    'note',
    (text = '', word, n) =>
      text
        .split('\n')
        .toSpliced(n % 3, 0, `line ${word}`)
        .join('\n'),
  ],
  replaceWord: ['note', (text = '', word) => text.replace(/w\d+x|$/, word)],
  addItem: ['list', (list = [], word) => [...list, { id: word.toUpperCase(), text: word }]],
  renameItem: [
    'list',
    (list = [], word, n) => list.map((item, at) => (at === n % list.length ? { ...item, text: word } : item)),
  ],
  removeItem: ['list', (list = [], _, n) => list.filter((_item, at) => at !== n % list.length)],
  setField: ['fields', (fields = {}, word, n) => ({ ...fields, [`field${n % 2}`]: word })],
  replaceValue: ['single', (_, word) => word],
  deleteValue: ['single', () => undefined],
  deleteNote: ['note', () => undefined],
};

const NETWORKS = {
  online: () => undefined,
  offline: () => offline,
  losesReplies: () => loseReply,
  repeats: () => (send) => send().then(send),
  /** Delivers the previous request again, after this one. */
  repeatsLate() {
    let previous;
    return async (send) => {
      const response = await send();
      await previous?.();
      previous = send;
      return response;
    };
  },
};

const step = fc.record({
  device: fc.nat(2),
  n: fc.nat(5),
  action: fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...Object.keys(EDITS)) },
    { weight: 5, arbitrary: fc.constantFrom('sync', 'sync', 'syncInBackground') },
    { weight: 2, arbitrary: fc.constantFrom(...Object.keys(NETWORKS)) },
    { weight: 2, arbitrary: fc.constantFrom('setClock', 'moveCard', 'addPage') },
  ),
});

const listWords = (value) => JSON.stringify(value ?? '').match(/w\d+x/g) ?? [];

test(
  'three devices converge, and every edit is in the data or the history unless someone who saw it removed it',
  async () => {
    const server = await startTestServer({ limits: { accountRequests: 1e6 } });
    const realNow = Date.now;
    let clockError = 0;
    vi.spyOn(Date, 'now').mockImplementation(() => realNow() + clockError);
    let runs = 0;
    let conflicts = 0;

    async function run(steps) {
      await newProfile();
      const user = await server.addUser(`user${runs++}`);
      const devices = [];
      for (const name of ['laptop', 'phone', 'tablet']) devices.push(await openDevice(server, name));
      const card = devices[0].layout.add('odd/note').id;
      for (const device of devices) await device.signIn(user);
      const spaces = await Promise.all(devices.map((device) => device.data.open('note', card)));
      const clockErrors = [0, 0, 0];
      const expected = new Set();
      const background = [];

      for (const [index, { device: which, action, n }] of steps.entries()) {
        const device = devices[which];
        clockError = clockErrors[which];
        if (action in EDITS) {
          const [key, edit] = EDITS[action];
          const text = spaces[which].values.get(key);
          const before = text && JSON.parse(text);
          const after = edit(before, `w${index}x`, n);
          spaces[which].write(key, JSON.stringify(after));
          for (const word of listWords(before)) if (!listWords(after).includes(word)) expected.delete(word);
          if (listWords(after).includes(`w${index}x`)) expected.add(`w${index}x`);
        } else if (action in NETWORKS) device.network = NETWORKS[action]();
        else if (action === 'setClock') clockErrors[which] = CLOCK_ERRORS[n % CLOCK_ERRORS.length];
        else if (action === 'moveCard')
          device.layout.update(card, { [n % 2 ? 'wide' : 'narrow']: { position: { x: index, y: 0 } } });
        else if (action === 'addPage') device.layout.pages.add(`Page ${index}`);
        else {
          const syncing = device.sync().catch((error) => expect(error.code).toBe('server_unreachable'));
          if (action === 'sync') await syncing;
          else background.push(syncing);
        }
      }
      await Promise.all(background);
      for (const device of devices) device.network = undefined;
      await settle(...devices);

      const readState = async (device, space) => ({
        shown: Object.fromEntries(space.values),
        stored: Object.fromEntries(await device.data.readLatest('data/')),
        cards: device.layout.cards.value,
        pages: device.layout.pages.list.value,
      });
      const newcomer = await openDevice(server, 'newcomer');
      await newcomer.signIn(user);
      const state = await readState(newcomer, await newcomer.data.open('note', card));
      for (const [index, device] of devices.entries())
        expect(await readState(device, spaces[index])).toEqual(state);
      const history = await readHistory(server, user);
      conflicts += history.filter(({ isNew }) => isNew).length;
      // Only conflicts count. An edit that is merely in an earlier state would have vanished without a word.
      const found = listWords([state.shown, history.filter(({ isNew }) => isNew).map(({ texts }) => texts)]);
      expect([...expected].filter((word) => !found.includes(word))).toEqual([]);
    }

    await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 80, size: 'max' }), run), {
      seed: 3,
      numRuns: RUNS,
    });
    expect(conflicts).toBeGreaterThan(0);
  },
  RUNS * 5000,
);
