import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startTestServer } from '../../server/harness.ts';
import { addPerson, share } from '../../server/shares/family.ts';
import { newProfile } from '../../store/browser.ts';
import { loseReply, offline, openDevice, readHistory, settle } from '../devices.ts';

/** Set `SYNC_RUNS` for a longer search. */
const RUNS = Number(process.env.SYNC_RUNS ?? 8);

/** Each edit puts in a word that no other has, by which it is found again. */
const EDITS = {
  addItem: ['list', (list = [], word) => [...list, { id: word.toUpperCase(), text: word }]],
  renameItem: [
    'list',
    (list = [], word, n) => list.map((item, at) => (at === n % list.length ? { ...item, text: word } : item)),
  ],
  removeItem: ['list', (list = [], _, n) => list.filter((_item, at) => at !== n % list.length)],
  addLine: ['note', (text = '', word) => `${text}\nline ${word}`],
  replaceValue: ['single', (_, word) => word],
  deleteValue: ['single', () => undefined],
};
const NETWORKS = { online: undefined, offline, loseReply, repeats: (send) => send().then(send) };

const step = fc.record({
  which: fc.nat(4),
  n: fc.nat(5),
  action: fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...Object.keys(EDITS)) },
    { weight: 5, arbitrary: fc.constantFrom('sync', 'syncInBackground') },
    { weight: 2, arbitrary: fc.constantFrom(...Object.keys(NETWORKS)) },
  ),
});

const listWords = (value) => JSON.stringify(value ?? '').match(/w\d+x/g) ?? [];

test(
  "four accounts converge, with every editor's edit in the data or a conflict, and none of the reader's",
  async () => {
    const server = await startTestServer({ limits: { accountRequests: 1e6 } });
    let runs = 0;
    let conflicts = 0;

    async function run(steps) {
      await newProfile();
      const people = [];
      for (const name of ['owner', 'first', 'second', 'reader'])
        people.push(await addPerson(server, name + runs));
      runs++;
      const [owner, first, second, reader] = people;
      owner.card = await owner.device.addWidget('list');
      for (const member of [first, second, reader])
        await share(owner, member, member === reader ? 'read' : 'edit');
      const phone = await openDevice(server, 'phone');
      await phone.signIn(first);
      const seats = [...people, { ...first, device: phone }];
      const spaces = await Promise.all(seats.map(({ device, card }) => device.data.open('list', card)));
      const [expected, forbidden, background] = [new Set(), new Set(), []];

      for (const [index, { which, action, n }] of steps.entries()) {
        const { device } = seats[which];
        const word = `w${index}x`;
        if (action in EDITS) {
          const [key, edit] = EDITS[action];
          const text = spaces[which].values.get(key);
          const before = text && JSON.parse(text);
          const after = edit(before, word, n);
          spaces[which].write(key, JSON.stringify(after));
          if (seats[which] === reader) forbidden.add(word);
          else {
            for (const old of listWords(before)) if (!listWords(after).includes(old)) expected.delete(old);
            if (listWords(after).includes(word)) expected.add(word);
          }
        } else if (action in NETWORKS) device.network = NETWORKS[action];
        else {
          const syncing = device.sync().catch((error) => expect(error.code).toBe('server_unreachable'));
          if (action === 'sync') await syncing;
          else background.push(syncing);
        }
      }
      await Promise.all(background);
      for (const { device } of seats) device.network = undefined;
      await settle(...seats.map(({ device }) => device));

      const values = Object.fromEntries(spaces[0].values);
      for (const space of spaces) expect(Object.fromEntries(space.values)).toEqual(values);
      const lost = (
        await Promise.all([owner, first, second].map((each) => readHistory(server, each, '/conflicts')))
      ).flat();
      conflicts += lost.length;
      const found = listWords([values, lost.map(({ texts }) => texts)]);
      expect([...expected].filter((word) => !found.includes(word))).toEqual([]);
      expect(found.filter((word) => forbidden.has(word))).toEqual([]);
    }

    await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 90, size: 'max' }), run), {
      seed: 5,
      numRuns: RUNS,
    });
    expect(conflicts).toBeGreaterThan(0);
  },
  RUNS * 10_000,
);
