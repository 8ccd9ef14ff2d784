import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DeskshopError } from '../../../src/common/errors.ts';
import { parseLenientJson } from '../../../src/common/parsing/lenient-json.ts';
import { bytes } from '../../bundle/samples.ts';

const parse = (content, asText) => parseLenientJson(bytes(content), 'm.json', asText);
const RUNS = { seed: 1, numRuns: 300 };

test.each([
  ['comments and a last comma', '// mine\n{ /* x */ "name": "Café’s", "on": true, }'],
  ['hash comments', '# mine\n{"name": "Café’s", # it\'s on\n"on": true}'],
  ['bare names and single quotes', "{ name: 'Café’s', on: true }"],
  ['curly quotes', '{ “name”: “Café’s”, ‘on’: true }'],
  ['one curly quote', '{ "name”: "Café’s", "on": true }'],
  ['Python', "{'name': 'Café’s', 'on': True}"],
  ['invisible characters', '\u200b{\u00a0"name":\u3000"Café’s",\r"on": true}\0\x1a'],
  ['a code fence', '```json\n{"name": "Café’s", "on": true}\n```'],
  ['a key repeated with its value', '{"name": "Café’s", "on": true, "on": true}'],
])('%s', (_, source) => expect(parse(source)).toEqual({ name: 'Café’s', on: true }));

test('repairs leave the contents of strings unchanged', () => {
  const value = 'a “b”: // c, True # \'d\' "e" \\ \u00a0';
  expect(parse(`{bare: ${JSON.stringify(value)}, n: -1.5e3}`)).toEqual({ bare: value, n: -1500 });
});

test('a lone backslash is a backslash', () => {
  expect(parse('{"entry": "js\\widget.js"}')).toEqual({ entry: 'js\\widget.js' });
});

test('a number can keep its spelling', () => {
  expect(parse('{"version": 1.10, "inner": {"version": 2}}', /^version$/)).toEqual({
    version: '1.10',
    inner: { version: 2 },
  });
});

test('__proto__ is a key like any other', () => {
  const value = parse('{"__proto__": {"slug": "x"}}');
  expect([Object.keys(value), value.slug]).toEqual([['__proto__'], undefined]);
});

test.each([
  ['{\n"a": 1\n"b": 2}', 'm.json, line 3: a comma is missing before this: "b": 2}'],
  ['{"a": 1,\n"a": 2}', 'line 2: "a" is given twice'],
  ['{"a": widget}', 'text needs double quotes'],
  ['{"a": 1', 'a closing } is missing'],
  [' \n', 'm.json is empty'],
  ['['.repeat(200_000), 'nested too deeply'],
  [
    new Uint8Array([0x7b, 10, 0x22, 0x93, 0xfa, 0x96, 0x7b, 0x8c, 0xea, 0x82, 0xa0, 0x22]),
    'line 2: the text is not UTF-8',
  ],
])('error %# names its cause', (source, message) => expect(() => parse(source)).toThrow(message));

test('it agrees with JSON.parse', () => {
  fc.assert(
    fc.property(fc.json(), (json) => void expect(parse(json)).toEqual(JSON.parse(json))),
    RUNS,
  );
});

test('any text gives a value or a coded error', () => {
  const randomText = fc.string({ unit: fc.constantFrom(...'{}[]",:\'“”\\/*#a1 \n') });
  fc.assert(
    fc.property(randomText, (source) => {
      try {
        return parse(source) !== undefined;
      } catch (error) {
        return error instanceof DeskshopError;
      }
    }),
    { ...RUNS, numRuns: 3000 },
  );
});

test('JSON on the fast path is read by the same rules', () => {
  expect(parse('{\n  "version": 1.5,\n  "n": 2\n}\n', /^version$/)).toEqual({ version: '1.5', n: 2 });
  expect(() => parse('{\n  "n": 1,\n  "n": 2\n}\n')).toThrow('"n" is given twice');
});

test.each(['‘', '“', '"\\', "'\\", '/* '])(
  'a run of %s that never closes is refused at its line',
  (opener) => {
    expect(() => parse(`{ name: 'a',\n${opener.repeat(10_000)}`)).toThrow('m.json, line 2');
  },
);
