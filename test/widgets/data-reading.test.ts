import fc from 'fast-check';
import { expect, it } from 'vitest';
import { completeSelection, guessSelection } from '../../catalog-sources/widgets/data/guess.ts';
import { getValue, stabilizePath, toPositions } from '../../catalog-sources/widgets/data/paths.ts';
import { pickValue } from '../../catalog-sources/widgets/data/pick.ts';
import { createReading } from '../../catalog-sources/widgets/data/reading.ts';
import { KINDS } from '../../catalog-sources/widgets/data/selection.ts';
import { createRequest, decode, parseReply } from '../../catalog-sources/widgets/data/source.ts';
import { listNodes, searchNodes } from '../../catalog-sources/widgets/data/tree-nodes.ts';
import { toNumber } from '../../catalog-sources/widgets/data/values.ts';

const RUNS = { seed: 17, numRuns: 150 };
const TEXT = '{"town": "Malmö"}';
const DISKS = {
  disks: [
    { id: 1001, name: 'sda', used: 20, state: 'ok' },
    { id: 1002, name: 'sdb', used: '1500.5', state: 'slow' },
  ],
};

function show(json, selection = guessSelection(json), format = {}) {
  const reading = createReading(json, selection, format);
  if (!reading.rows) return `${reading.title}: ${reading.text} ${reading.unit}`.trim();
  return reading.rows.map(({ cells }) => cells.map(({ text }) => text).join(' | '));
}

it.each([
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${TEXT}`), 'text/plain'],
  ['UTF-8 that is declared as Latin-1', Buffer.from(TEXT), 'text/html; charset=ISO-8859-1'],
  ['Latin-1 that is declared as UTF-8', Buffer.from(TEXT, 'latin1'), 'application/json; charset=utf-8'],
  ['Latin-1 with an unknown charset', Buffer.from(TEXT, 'latin1'), 'application/json; charset=none'],
  ['UTF-16 with a BOM', Buffer.from(`\ufeff${TEXT}`, 'utf16le'), null],
  ['big-endian UTF-16 with no BOM', Buffer.from(TEXT, 'utf16le').swap16(), null],
  ['a guard against running as a script', Buffer.from(`)]}',\n${TEXT}`), null],
])('reads %s', (_, bytes, type) => {
  expect(parseReply(decode(bytes, type), 'api')).toEqual({ town: 'Malmö' });
});

it('reads a declared code page, JSON Lines and NaN', () => {
  expect(decode(Uint8Array.of(0x22, 0xc4, 0xe0, 0x22), 'text/plain; charset="windows-1251"')).toBe('"Да"');
  expect(parseReply('{"a": 1}\r\n{"a": 2}\r\n', 'api')).toEqual([{ a: 1 }, { a: 2 }]);
  expect(parseReply('[NaN, -Infinity, "a \\" NaN"]', 'api')).toEqual([null, null, 'a " NaN']);
});

it.each([
  ['\n<!DOCTYPE html><title>Sign in</title>', 'a web page instead of JSON'],
  ['<?xml version="1.0"?><stats/>', 'XML or HTML instead of JSON'],
  [' ', 'an empty reply'],
  ['{"a": [1, 2', 'damaged or cut short'],
  ['Unauthorized', 'starts with “Unauthorized”'],
])('says what is wrong with %j', (text, message) => {
  expect(() => parseReply(text, 'api')).toThrow(message);
});

it('reads any JSON back', () => {
  fc.assert(
    fc.property(fc.json(), fc.constantFrom('utf8', 'utf16le'), (text, encoding) => {
      expect(parseReply(decode(Buffer.from(`\ufeff${text}`, encoding), null), 'api')).toEqual(
        JSON.parse(text),
      );
    }),
    RUNS,
  );
});

it('sends the credential in the chosen way', () => {
  const url = 'https://api.example.org/?q=a%20b,c&key=old';
  const create = (sendAs, sendName) => createRequest({ url, credential: 'SECRET', sendAs, sendName });
  expect(create('bearer').headers.Authorization).toBe('Bearer SECRET');
  expect(create('basic').headers.Authorization).toBe('Basic SECRET');
  expect(create('header', ' X-Api-Key: ').headers['X-Api-Key']).toBe('SECRET');
  expect(create('query', 'key').url).toBe('https://api.example.org/?q=a%20b,c&key=SECRET');
  for (const sendAs of ['header', 'query']) expect(() => create(sendAs, null)).toThrow('Enter the name');
});

it('reads numbers that are sent as text, and nothing that is ambiguous', () => {
  expect([' 21.50 ', '-3', '1e3', '42 %', '.5'].map(toNumber)).toEqual([21.5, -3, 1000, 42, 0.5]);
  for (const value of [
    '',
    '1,234',
    '007',
    '0x10',
    '1.2.3',
    '12 Main St',
    'Infinity',
    '1e999',
    true,
    null,
    [1],
  ])
    expect(toNumber(value)).toBeUndefined();
});

it.each([
  [42, 'Value: 42'],
  ['Back at six', 'Value: Back at six'],
  [[], 'Count: 0'],
  [{ id: 7, status: 200, updated_at: 1718000000, cpuLoad: '0.4567' }, 'Cpu load: 0.457'],
  [{ entity_id: 'sensor.hall', state: '21.5', attributes: { battery: 80 } }, 'State: 21.5'],
  [{ EUR: 1, USD: '1.08', 'a.b': 12000 }, ['EUR | 1', 'USD | 1.08', 'a.b | 12,000']],
  [
    ['one', 'two'],
    ['one', 'two'],
  ],
  [
    [5, 6],
    ['1 | 5', '2 | 6'],
  ],
  [DISKS, ['sda | 20', 'sdb | 1,500.5']],
  [{ web: { up: 3 }, mail: { up: 4 } }, ['web | 3', 'mail | 4']],
  [{ hourly: { time: ['noon', 'one'], rain: [0, 2] } }, ['noon | 0', 'one | 2']],
  [
    { data: { result: ['a', 'b'].map((job) => ({ metric: { job }, value: [1718000000, '1'] })) } },
    ['a | 1', 'b | 1'],
  ],
])('makes a first guess for %j', (json, shown) => {
  expect(show(json)).toEqual(shown);
});

it('keeps its guess when the fields come in another order', () => {
  const json = { sent: 2, failed: 1 };
  expect(show(json, guessSelection(json, guessSelection({ failed: 1, sent: 2 })))).toBe('Failed: 1');
});

it('reads keys with dots and __proto__, and no inherited member', () => {
  const json = JSON.parse('{"a.b": 1, "a": {"b": 2}, "__proto__": {"x": 3}}');
  const paths = [
    ['a.b'],
    ['a', 'b'],
    ['__proto__', 'x'],
    ['a', '__proto__'],
    ['constructor'],
    ['a.b', 'length'],
  ];
  expect(paths.map((path) => getValue(json, path))).toEqual([1, 2, 3, undefined, undefined, undefined]);
});

it('follows a picked item by its name when the list changes', () => {
  const selection = pickValue(DISKS, { kind: 'number' }, ['disks', 1, 'used']);
  expect(show({ disks: DISKS.disks.toReversed() }, selection)).toBe('sdb · Used: 1,500.5');
  expect(() => show({ disks: [DISKS.disks[0], { name: 'sdc', used: 1 }] }, selection)).toThrow(
    '“disks › sdb › used” is not in the reply.',
  );
});

it('builds a table, a list and a list of single values from picks', () => {
  const json = { ...DISKS, load: 2, mail: { unread: 5 } };
  const pick = (kind, ...leaves) =>
    leaves.reduce((selection, leaf) => pickValue(json, selection, leaf), completeSelection(json, { kind }));
  expect(show(json, pick('table', ['disks', 1, 'id'], ['disks', 0, 'used']))).toEqual([
    'sda | ok | 1001',
    'sdb | slow | 1002',
  ]);
  expect(show(json, pick('list', ['disks', 0, 'state']))).toEqual(['sda | ok', 'sdb | slow']);
  expect(show(json, { ...pick('list'), order: 'largest' })).toEqual(['sdb | 1,500.5', 'sda | 20']);
  expect(show(json, pick('list', ['load'], ['mail', 'unread'], ['disks', 'length'], ['load']))).toEqual([
    'Unread | 5',
    'Disks · Count | 2',
  ]);
});

it.each([
  [{ used: null }, { kind: 'number', field: ['used'] }, '“used” has no value just now.'],
  [{ used: [1] }, { kind: 'number', field: ['used'] }, '“used” holds a list'],
  [{ used: 'unavailable' }, { kind: 'gauge', field: ['used'] }, '“used” is “unavailable”, and a gauge needs'],
  [
    { used: 1, total: 0 },
    { kind: 'gauge', field: ['used'], maxField: ['total'] },
    'must be above its minimum',
  ],
  [{ disks: 'none' }, guessSelection(DISKS), '“disks” is no longer a list.'],
  [{ disks: [{ name: 'sda' }] }, guessSelection(DISKS), '“used” is not in any row'],
])('makes up no value for %j', (json, selection, message) => {
  expect(() => show(json, selection)).toThrow(message);
});

it.each([
  [1234.5678, { decimals: 1, unit: 'W', title: 'Roof' }, 'Roof: 1,234.6 W'],
  [512_110_190_592, { meaning: 'bytes' }, 'Value: 512.1 GB'],
  [2500, { meaning: 'bytes', unit: '/s' }, 'Value: 2.5 kB/s'],
  [0.07, { meaning: 'fraction' }, 'Value: 7 %'],
  [129_600, { meaning: 'seconds' }, 'Value: 1.5 d'],
  ['42.5%', {}, 'Value: 42.5 %'],
  [-0.01, { decimals: 0 }, 'Value: 0'],
])('formats %j with %j', (json, format, shown) => {
  expect(show(json, undefined, format)).toBe(shown);
});

it('finds every value of any reply again by the path that a pick stores', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 4 }), (text) => {
      const json = JSON.parse(text);
      for (const { path } of searchNodes(json, '')) {
        const stored = JSON.parse(JSON.stringify(stabilizePath(json, path)));
        expect([getValue(json, stored), toPositions(json, stored)]).toEqual([getValue(json, path), path]);
      }
    }),
    RUNS,
  );
});

it('shows any reply in any kind, or says why not in a sentence', () => {
  fc.assert(
    fc.property(fc.json({ maxDepth: 4 }), fc.constantFrom(...KINDS), fc.nat(), (text, kind, index) => {
      const json = JSON.parse(text);
      const leaves = searchNodes(json, '');
      const guess = completeSelection(json, { ...guessSelection(json), kind });
      const leaf = leaves[index % leaves.length];
      for (const selection of leaf ? [guess, pickValue(json, guess, leaf.path)] : [guess]) {
        try {
          createReading(json, selection, {});
        } catch (error) {
          expect([error.name, error.message.at(-1)]).toEqual(['Error', '.']);
        }
      }
    }),
    RUNS,
  );
});

it('bounds what it shows of a huge or deep reply', () => {
  const json = Array.from({ length: 50_000 }, (_, index) => ({ name: `host-${index}`, load: index }));
  const reading = createReading(json, guessSelection(json), {});
  expect([reading.rows.length, reading.total, listNodes(json, new Map()).length]).toEqual([200, 50_000, 53]);
  expect(searchNodes(json, 'host-49998 load').map(({ path }) => path)).toEqual([[49_998, 'load']]);
  const deep = JSON.parse(`${'{"a":'.repeat(20_000)}1${'}'.repeat(20_000)}`);
  expect(searchNodes(deep, 'a')).toEqual([]);
  expect(() => show(deep)).toThrow('no value to show');
});
