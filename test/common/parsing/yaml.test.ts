import { expect, test } from 'vitest';
import { findYamlError, parseYaml, toJson } from '../../../src/common/parsing/yaml.ts';

const parse = (text) => toJson(parseYaml(text));
const repeatAlias = (name, count) => `[${Array(count).fill(`*${name}`)}]`;

test('aliases are read, also inside what another stands for', () => {
  expect(parse('a: &a [1]\nb: &b { c: *a }\nd: *b')).toEqual({ a: [1], b: { c: [1] }, d: { c: [1] } });
});

test.each([
  ['too many', `a: &a []\nb: ${repeatAlias('a', 1001)}`],
  ['of a long text', `a: &a ${'x'.repeat(20_000)}\nb: ${repeatAlias('a', 60)}`],
  [
    'that multiply an empty list',
    [...'abcdefghijk'].reduce(
      (text, name, index, names) => `${text}${name}: &${name} ${repeatAlias(names[index - 1], index && 9)}\n`,
      '',
    ),
  ],
])('aliases %s are refused', (_name, text) => {
  expect(() => parseYaml(text)).toThrow('aliases repeat too much');
});

test('the first of many errors is given, with its position', () => {
  const text = `a: 1\nb: [] ${']'.repeat(2000)}`;
  expect(() => parse(text)).toThrow(/^[^\n]* at line 2, column 7$/);
  expect(findYamlError(`c: 1\n---\n${text}`)).toMatch(/at line 4, column 7$/);
  expect(() => parse('a:\n  b: 1\n  b: 2')).toThrow('"b" twice, at line 3, column 3');
});

test('a placeholder with no quotes is read, and keys that nest deeper are refused', () => {
  expect(parse('a: {{name}}')).toEqual({ a: { '{ name }': null } });
  expect(() => parse(`a: ${'{'.repeat(100)}${'}'.repeat(100)}`)).toThrow('keys nest too deeply at line 1');
});
