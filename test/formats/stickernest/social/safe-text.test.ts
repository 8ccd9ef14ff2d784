// @vitest-environment happy-dom
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toSafeData, toSafeText } from '../../../../src/formats/stickernest/social/safe-text.ts';

const PIECES = [
  ...'<>"\'`\\&{}$#;/= ()ab1é😀',
  ...['<b>', '</p>', '<!--', '&lt;', '&#39;', '&#x22', '&quot', '&apos;', '\u0024{1}', '" id="', "');"],
];
const typed = fc.array(fc.constantFrom(...PIECES), { maxLength: 10 }).map((pieces) => pieces.join(''));
const check = (predicate) => fc.assert(fc.property(typed, typed, predicate), { seed: 20, numRuns: 500 });

function parse(html) {
  const root = Object.assign(document.createElement('div'), { innerHTML: html });
  expect(root.querySelectorAll('*')).toHaveLength(1);
  return root.children[0];
}
const escapeHtml = (text) => Object.assign(document.createElement('div'), { textContent: text }).innerHTML;

test('two fields side by side stay the same text in content and attributes, escaped or not', () => {
  check((first, second) => {
    const text = toSafeText(first) + toSafeText(second);
    for (const written of [text, escapeHtml(text)]) {
      const element = parse(`<p title="[${written}]" lang='[${written}]'>[${written}]</p>`);
      const values = [element.textContent, ...[...element.attributes].map(({ value }) => value)];
      expect(values).toEqual(Array(3).fill(`[${text}]`));
    }
  });
});

test('they stay one string in an inline handler, whichever quotes it has', () => {
  check((first, second) => {
    const [a, b] = [toSafeText(first), toSafeText(second)];
    const handler = parse(`<p title="return ['${a}', '${b}', \`${a}${b}\`]"></p>`).getAttribute('title');
    expect(Function(handler)()).toEqual([a, b, a + b]);
  });
});

test.each([
  ["O'Brien", 'O’Brien'],
  ['Tom & Jerry', 'Tom & Jerry'],
  ['a < b', 'a ‹ b'],
  ['She said "hi" (\'twice\')', 'She said “hi” (‘twice’)'],
  ['R&D costs $5', 'R&\u2060D costs $5'],
])('%s reads as %s', (text, shown) => {
  expect(toSafeText(text)).toBe(shown);
});

test('every string and key of a record is made safe, and only a body keeps its lines', () => {
  const record = {
    text: '<\n>',
    author: { displayName: '<\n>' },
    reactions: { '"': ['<'] },
    room: null,
    position: 1,
  };
  expect(toSafeData(record)).toEqual({
    text: '‹\n›',
    author: { displayName: '‹ ›' },
    reactions: { '”': ['‹'] },
    room: null,
    position: 1,
  });
});

test('normalising the result brings back nothing that means something', () => {
  const everyCharacter = Array.from({ length: 0xffff }, (_, code) => String.fromCharCode(code)).join('');
  const safe = toSafeText(`${everyCharacter} ＆lt; &ｌt; &＃60; ＄{a} $｛a}`);
  for (const form of ['NFC', 'NFD', 'NFKC', 'NFKD'])
    expect(safe.normalize(form).match(/[<>"'`\\]|&[#a-z]|\$\{/gi)).toBeNull();
  expect(toSafeText(safe) === safe).toBe(true);
});
