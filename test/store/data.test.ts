import { IDBObjectStore } from 'fake-indexeddb';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { QUOTA_BYTES } from '../../src/store/data.ts';
import {
  breakWrites,
  createBundleFile,
  delayMessages,
  getNoticeCodes,
  newProfile,
  openTab,
  readValues,
} from './browser.ts';

const listJournalEntries = () => Object.keys(localStorage).filter((key) => key.includes('/journal/'));
const openNote = (tab) => tab.data.open('note', 'odd/note');

describe('a write', () => {
  it('survives a reload even if it never reached the database', async () => {
    const space = await openNote(await openTab());
    const restoreWrites = breakWrites();
    for (let n = 0; n < 200; n++) space.write(`key ${n}`, `${n}`);
    expect(Object.keys(await readValues(await openTab(), 'note'))).toHaveLength(200);
    restoreWrites();
  });

  it('leaves the journal once it is in the database', async () => {
    const tab = await openTab();
    const space = await openNote(tab);
    space.write('text', 'one');
    space.write('text', 'two');
    expect(listJournalEntries()).toHaveLength(1);
    await expect.poll(listJournalEntries).toEqual([]);
    expect(await tab.database.list('data/')).toMatchObject([[expect.any(String), { v: 1, text: 'two' }]]);
  });

  it('touches no other key, however much data there is', async () => {
    const first = await openTab();
    const filled = await openNote(first);
    for (let n = 0; n < 8; n++) filled.write(`big ${n}`, 'x'.repeat(1_200_000));
    await first.close();
    const tab = await openTab();
    const space = await openNote(tab);
    const calls = ['put', 'get', 'getAll'].map((name) => vi.spyOn(IDBObjectStore.prototype, name));
    space.write('small', '1');
    await tab.close();
    // It reads its own key and that key's tombstone.
    expect(calls.map((spy) => spy.mock.calls.length)).toEqual([1, 2, 0]);
  });

  it('that is too big for the journal still wins over an older journal entry, as does its removal', async () => {
    const space = await openNote(await openTab());
    const big = 'x'.repeat(6_000_000);
    space.write('text', 'small');
    space.write('text', big);
    expect((await readValues(await openTab(), 'note')).text?.length).toBe(big.length);
    space.write('text', undefined);
    expect(await readValues(await openTab(), 'note')).toEqual({});
  });

  it('wins over an earlier one after the clock is set back', async () => {
    const first = await openTab();
    (await openNote(first)).write('text', 'old');
    await first.close();
    vi.spyOn(Date, 'now').mockReturnValue(1e12);
    const second = await openTab();
    (await openNote(second)).write('text', 'new');
    await second.close();
    expect(await readValues(await openTab(), 'note')).toEqual({ text: 'new' });
  });

  it('of any keys and texts, with reloads between, behaves like a Map', async () => {
    const key = fc.constantFrom('', 'a', 'a/b', 'a@1', '__proto__', '\uffff', '\ud800', 'a\nb');
    const text = fc.option(
      fc.oneof(fc.constantFrom('', '-', '='), fc.string({ maxLength: 300, size: 'max' })),
    );
    const steps = fc.array(fc.tuple(key, text, fc.constantFrom('stay', 'stay', 'close', 'crash')));
    const property = fc.asyncProperty(steps, fc.constantFrom(0, 300, 1e6), async (list, capacity) => {
      await newProfile(capacity);
      const model = new Map();
      let tab = await openTab();
      let space = await openNote(tab);
      for (const [name, value, then] of list) {
        space.write(name, value ?? undefined);
        if (value === null) model.delete(name);
        else model.set(name, value);
        if (then === 'stay') continue;
        if (then === 'close') await tab.close();
        tab = await openTab();
        space = await openNote(tab);
        expect(new Map(space.values)).toEqual(model);
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });
});

describe('two tabs', () => {
  it('keep each other’s keys, and agree on one that both wrote', async () => {
    const [left, right] = [await openNote(await openTab()), await openNote(await openTab())];
    const onChange = vi.fn();
    right.onChange(onChange);
    left.write('left', '1');
    right.write('right', '2');
    left.write('both', 'from left');
    right.write('both', 'from right');
    await expect.poll(() => left.values.size + right.values.size).toBe(6);
    await expect.poll(() => left.values.get('both') === right.values.get('both')).toBe(true);
    expect(onChange).toHaveBeenCalledWith('left', '1');
    expect(onChange).not.toHaveBeenCalledWith('right', '2');
    await expect.poll(listJournalEntries).toEqual([]);
    expect(await readValues(await openTab(), 'note')).toEqual(Object.fromEntries(left.values));
  });

  it('keep a key removed when an older write from the other tab arrives after the removal', async () => {
    const [left, right] = [await openNote(await openTab()), await openNote(await openTab())];
    left.write('text', 'first');
    await expect.poll(() => right.values.get('text')).toBe('first');
    const onChange = vi.fn();
    right.onChange(onChange);

    const deliver = delayMessages();
    left.write('text', 'stale');
    // A tab's messages arrive in order, so this one shows when the stale write has been received.
    left.write('marker', 'sent');
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 1000);
    right.write('text', undefined);
    deliver();

    await expect.poll(() => right.values.has('marker') && !left.values.has('text')).toBe(true);
    expect(right.values.has('text')).toBe(false);
    expect(onChange.mock.calls).toEqual([['marker', 'sent']]);
    await expect.poll(listJournalEntries).toEqual([]);
    expect(await readValues(await openTab(), 'note')).toEqual({ marker: 'sent' });
  });

  it('share nothing across namespaces', async () => {
    const mine = await openTab({ namespace: 'mine' });
    await mine.install(await createBundleFile('note'));
    mine.layout.add('odd/note');
    mine.prefs.set('theme', 'dark');
    (await openNote(mine)).write('text', 'private');
    for (const other of [await openTab(), await openTab({ namespace: 'yours' })]) {
      expect([other.installed.value, other.layout.cards.value, other.prefs.get('theme')]).toEqual([
        [],
        [],
        undefined,
      ]);
      expect(await readValues(other, 'note')).toEqual({});
    }
  });
});

describe('when storage runs out', () => {
  it('a bundle’s spaces share its quota: the old value stays and the user is notified once', async () => {
    const tab = await openTab();
    const [first, second] = [await openNote(tab), await tab.data.open('note', 'odd/note#2')];
    second.write('b', 'old');
    first.write('a', 'x'.repeat(QUOTA_BYTES - 10));
    expect(second.getFreeSpace()).toBe(5);
    expect([second.write('b', 'far too long'), second.write('b', 'longer yet')]).toEqual([false, false]);
    expect(second.values.get('b')).toBe('old');
    expect(tab.toast.mock.calls).toEqual([
      [expect.stringMatching(/note could not save.*full/), { tone: 'error' }],
    ]);
    expect(await tab.data.readUsage('note')).toEqual({ used: QUOTA_BYTES - 5, quota: QUOTA_BYTES });
    expect((await tab.data.open('other', 'odd/other')).write('b', 'far too long')).toBe(true);
    first.write('a', undefined);
    expect(second.write('b', 'far too long')).toBe(true);
  });

  it('a full disk keeps small writes in the journal, and says so until they are saved', async () => {
    const tab = await openTab();
    const space = await openNote(tab);
    const restoreWrites = breakWrites(undefined, 'abort');
    space.write('a', '1');
    await expect.poll(() => tab.notices.value[0]?.message).toMatch(/storage is full/);
    restoreWrites();
    space.write('b', '2');
    await expect.poll(() => getNoticeCodes(tab)).toEqual([]);
    expect(await tab.database.list('data/')).toHaveLength(2);
  });

  it('a write that fits nowhere is undone, in every tab', async () => {
    const tab = await openTab();
    const [space, elsewhere] = [await openNote(tab), await openNote(await openTab())];
    const onChange = vi.fn();
    elsewhere.onChange((_, text) => onChange(text.slice(0, 3)));
    space.write('text', 'old');
    breakWrites();
    space.write('text', 'x'.repeat(2_000_000));
    await expect.poll(() => onChange.mock.calls.flat()).toEqual(['old', 'xxx', 'old']);
    expect(space.values.get('text')).toBe('old');
    expect(tab.toast).toHaveBeenCalledWith(expect.stringContaining('storage is full'), { tone: 'error' });
  });

  it('with none at all, everything works and the user is warned that nothing is kept', async () => {
    vi.stubGlobal('indexedDB', undefined);
    vi.stubGlobal('localStorage', undefined);
    const tab = await openTab();
    await tab.install(await createBundleFile('note'));
    tab.layout.add('odd/note');
    const space = await openNote(tab);
    space.write('text', 'for now');
    space.close();
    expect(await readValues(tab, 'note')).toEqual({ text: 'for now' });
    expect(tab.layout.cards.value).toHaveLength(1);
    expect(getNoticeCodes(tab)).toEqual(['storage_unavailable']);
  });

  it('a start that finds no database leaves the journal for one that does', async () => {
    const space = await openNote(await openTab());
    breakWrites();
    space.write('text', 'kept');
    const real = indexedDB;
    vi.stubGlobal('indexedDB', undefined);
    await (await openTab()).close();
    vi.stubGlobal('indexedDB', real);
    expect(await readValues(await openTab(), 'note')).toEqual({ text: 'kept' });
  });
});

describe('the database', () => {
  it('reopens after it is deleted, or closed by the browser', async () => {
    const tab = await openTab();
    await new Promise((resolve) => {
      indexedDB.deleteDatabase('deskshop').onsuccess = resolve;
    });
    await tab.install(await createBundleFile('note'));
    const get = vi.spyOn(IDBObjectStore.prototype, 'get');
    await tab.database.get('any');
    get.mock.contexts[0].transaction.db.close();
    await tab.install(await createBundleFile('clock'));
    expect((await openTab()).installed.value).toHaveLength(2);
  });
});
