// What is stored for the page around the desktop: its tab, and another host's storage.
import { expect, it, vi } from 'vitest';
import { getPanelSession } from '../../src/desktop/assistant/session.ts';
import { connectPageGlobals } from '../../src/registry/page-globals.ts';
import { wrapExternalStorage } from '../../src/registry/run/external-storage.ts';
import { getHostedCardId } from '../../src/store/cards.ts';
import { openTab } from './browser.ts';
import { fillBrowser, sample } from './samples.ts';

it("opens a tab's consent and the assistant's session in format 1", () => {
  const { sessionStorage: items } = JSON.parse(sample('session-1.json'));
  vi.stubGlobal('sessionStorage', { getItem: (key) => items[key] ?? null, setItem() {} });
  vi.stubGlobal('window', new EventTarget());
  expect(connectPageGlobals({}, {}, '', new AbortController().signal).get()).toBe(true);
  const { browserId, threadId } = getPanelSession('2b28fbe53c2091bfafa73b7662c1a9df');
  expect([browserId, threadId.value]).toEqual([
    '5d1c0b7e9a3f4c62b8e07d415a9c3f20',
    'thr_4391a2641551572512d1757da3fc6762',
  ]);
});

it("opens the keys of another host's storage, and a value that it dropped, in format 1", async () => {
  await fillBrowser('hosted-1.json');
  const index = await (await openTab()).data.open('note', getHostedCardId('odd/note'));
  const storage = { get: (key) => ({ colour: 'green', text: 'Buy' })[key] };
  const space = await wrapExternalStorage(storage, index, new Map(), { id: 'odd/note' }, () => {});
  space.close();
  expect(Object.fromEntries(space.values)).toEqual({ colour: '"green"', text: '"Buy milk"' });
});
