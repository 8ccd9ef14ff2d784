import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mergeRecord } from '../../src/sync/merge/record.ts';
import { mergeValues } from '../../src/sync/merge/value.ts';

function merge(base, local, remote, name = 'state') {
  const [old, ours, theirs] = [base, local, remote].map((value) => JSON.stringify(value));
  const { text, hasConflict } = mergeValues(name, { base: old, local: ours, remote: theirs }, 'local');
  return { value: text && JSON.parse(text), hasConflict };
}

const item = (id, text, done = false) => ({ id, text, done });

describe('edits that do not contradict each other are all kept', () => {
  test.each([
    ['different lines', 'a\nb\nc', 'A\nb\nc', 'a\nb\nC', 'A\nb\nC'],
    ['neighbouring lines', 'a\nb', 'A\nb', 'a\nB', 'A\nB'],
    ['two added lines', 'Shopping', 'Shopping\nmilk', 'Shopping\neggs', 'Shopping\neggs\nmilk'],
    [
      'two lines typed on the last, empty one',
      'Shopping\n',
      'Shopping\nmilk',
      'Shopping\neggs',
      'Shopping\neggs\nmilk',
    ],
    ['both ends of one line', 'buy milk', 'Today: buy milk', 'buy milk and eggs', 'Today: buy milk and eggs'],
    ['two additions after a comma', 'Milk', 'Milk, eggs', 'Milk, bread', 'Milk, bread, eggs'],
    ['a change beside an addition', 'Meet at 10', 'Meet at 11', 'Meet at 10 sharp', 'Meet at 11 sharp'],
    ['text without spaces', '明天开会', '明天下午开会', '明天开会。', '明天下午开会。'],
    ['the same addition, typed further', 'a b', 'a b c', 'a b c d', 'a b c d'],
    ['a change to a deleted line', 'a\nb\nc', 'a\nc', 'a\nB\nc', 'a\nB\nc'],
    [
      'two beginnings of a note',
      { text: '' },
      { text: 'call mum' },
      { text: 'buy milk' },
      { text: 'buy milk\ncall mum' },
    ],
    ['fields', { a: 1, b: 1, c: 1 }, { a: 2, b: 1 }, { a: 1, b: 2, c: 1, d: 1 }, { a: 2, b: 2, d: 1 }],
    [
      'the time of the edit',
      { a: 1, updatedAt: 17e11 },
      { a: 2, updatedAt: 18e11 },
      { a: 1, updatedAt: 19e11 },
      { a: 2, updatedAt: 19e11 },
    ],
    ['two additions to an empty list', [], ['milk'], ['eggs'], ['eggs', 'milk']],
    ['a removal and an addition', ['a', 'b'], ['b'], ['a', 'b', 'c'], ['b', 'c']],
    ['squares of a board', ['', '', ''], ['X', '', ''], ['', '', 'O'], ['X', '', 'O']],
    [
      'items without ids',
      [{ t: 'a b', done: false }],
      [{ t: 'a b', done: true }],
      [{ t: 'a b c', done: false }],
      [{ t: 'a b c', done: true }],
    ],
    [
      'a tick and a move',
      [item('a', 'x'), item('b', 'y')],
      [item('b', 'y'), item('a', 'x')],
      [item('a', 'x', true), item('b', 'y')],
      [item('b', 'y'), item('a', 'x', true)],
    ],
    ['a tick on a deleted item', [item('a', 'x')], [], [item('a', 'x', true)], [item('a', 'x', true)]],
    [
      'two items with the same counted id',
      [],
      [item(1, 'milk')],
      [item(1, 'eggs')],
      [item(1, 'eggs'), item(1_000_001, 'milk')],
    ],
    [
      'a week of ticks',
      [false, false, false, false],
      [true, true, false, false],
      [false, true, false, true],
      [true, true, false, true],
    ],
    [
      'counted ids that are text',
      [],
      [item('t1', 'milk')],
      [item('t1', 'eggs')],
      [item('t1', 'eggs'), item('t1000001', 'milk')],
    ],
    [
      'a tick by a frame that knows its item by the id before the renumbering',
      [item(1, 'milk')],
      [item(1, 'milk', true)],
      [item(1, 'eggs'), item(1_000_001, 'milk')],
      [item(1, 'eggs'), item(1_000_001, 'milk', true)],
    ],
    [
      'a deletion by such a frame',
      [item(1, 'milk')],
      [],
      [item(1, 'eggs'), item(1_000_001, 'milk')],
      [item(1, 'eggs')],
    ],
    [
      'which item is open',
      { activeNoteId: 'a' },
      { activeNoteId: 'b' },
      { activeNoteId: 'c' },
      { activeNoteId: 'b' },
    ],
    ['JSON in a string', '{"a":1,"b":1}', '{"a":2,"b":1}', '{"a":1,"b":2}', '{"a":2,"b":2}'],
    ['JSON that a person typed', '{\n "a": 1\n}', '{\n "a": 2\n}', '{\n "a": 1\n}\n', '{\n "a": 2\n}\n'],
    ['a change to a deleted value', 'a', undefined, 'b', 'b'],
  ])('%s', (_, base, local, remote, value) => {
    expect(merge(base, local, remote)).toEqual({ value, hasConflict: false });
  });
});

describe('where both change the same thing, one wins whole and it is reported', () => {
  test.each([
    ['a word', 'Meet at 10', 'Meet at 11', 'Meet at 12'],
    ['a time', 'Lunch 10:30', 'Lunch 11:30', 'Lunch 10:45'],
    ['a colour', '', 'red', 'blue'],
    ['a place that both chose', undefined, { name: 'New York' }, { name: 'Los Angeles' }],
    [
      'a place that both replaced',
      { name: 'Lyon', country: 'France', latitude: 46 },
      { name: 'Nice', country: 'France', latitude: 44 },
      { name: 'Bonn', country: 'Germany', latitude: 51 },
    ],
    ['a point', [0, 0], [1, 2], [3, 4]],
    ['a type', 1, [1], { a: 1 }],
  ])('%s', (_, base, local, remote) => {
    expect(merge(base, local, remote)).toEqual({ value: local, hasConflict: true });
  });

  test('an item with no id that cannot be matched keeps both versions', () => {
    const [ticked, renamed] = [{ text: 'milk', done: true }, { text: 'oat milk' }];
    const merged = merge([{ text: 'milk' }], [ticked, { text: 'eggs' }], [renamed]);
    expect(merged).toEqual({ value: [renamed, ticked, { text: 'eggs' }], hasConflict: true });
  });

  test("the losing side's other edits stay", () => {
    expect(merge('at 10\nb', 'at 11\nb', 'at 12\nb\nc')).toEqual({ value: 'at 11\nb\nc', hasConflict: true });
  });
});

test('a field named __proto__ is merged like any other', () => {
  const versions = { base: '{}', local: '{"__proto__":{"a":1}}', remote: '{"b":1}' };
  expect(mergeValues('', versions, 'local').text).toBe('{"b":1,"__proto__":{"a":1}}');
});

test('a file that is not JSON is merged as text', () => {
  expect(mergeValues('a.md', { base: '# A', local: '# A\nx', remote: 'y\n# A' }, 'local').text).toBe(
    'y\n# A\nx',
  );
});

test('past the limits on work and depth, a merge is a conflict and not a hang or a crash', () => {
  const lines = 'same\n'.repeat(50_000);
  expect(merge(`a\n${lines}b`, `A\n${lines}B`, `a\nx\n${lines}y\nb`).hasConflict).toBe(true);
  const nest = (value) => `${'['.repeat(20_000)}${value}${']'.repeat(20_000)}`;
  const result = mergeValues('', { base: nest(0), local: nest(1), remote: nest(2) }, 'remote');
  expect(result).toEqual({ text: nest(2), hasConflict: true });
});

describe('records', () => {
  const mergeJson = (key, ...sides) => {
    const [base, local, remote] = sides.map((side) => JSON.stringify(side));
    const { text, hasConflict } = mergeRecord(key, { base, local, remote }, 'local');
    return [text && JSON.parse(text), hasConflict];
  };

  test('a card that is moved on a phone and on a laptop keeps both places', () => {
    const merged = mergeJson(
      'card/a',
      { wide: 1, narrow: 1 },
      { wide: 2, narrow: 1 },
      { wide: 1, narrow: 2 },
    );
    expect(merged).toEqual([{ wide: 2, narrow: 2 }, false]);
  });

  test('a preference is never a mixture', () => {
    const merged = mergeJson(
      'pref/accent',
      { light: 0, dark: 0 },
      { light: 1, dark: 0 },
      { light: 0, dark: 2 },
    );
    expect(merged).toEqual([{ light: 1, dark: 0 }, false]);
  });

  test('a finished job stays finished', () => {
    const [wait, busy, done] = ['wait', 'busy', 'done'].map((state) => ({ state, attempts: 1 }));
    expect(mergeJson('data/a/queue%2Fv1/x', wait, busy, done)).toEqual([done, false]);
    expect(mergeJson('data/a/queue%2Fv1/x', wait, busy, undefined)).toEqual([undefined, false]);
  });

  test('a job whose count of attempts is not a number gives way', () => {
    const [base, local, remote] = [1, 2, { toString: 1 }].map((attempts) => ({ state: 'wait', attempts }));
    expect(mergeJson('data/a/queue%2Fv1/x', base, local, remote)).toEqual([local, false]);
  });

  test("a document's revision and word count are no conflict", () => {
    const [base, local, remote] = ['a', 'a\nb', 'c c\na'].map((content, n) => ({
      revision: `r${n}`,
      document: { content, wordCount: n },
    }));
    const [merged, hasConflict] = mergeJson('data/a/documents%2Fv1/x', base, local, remote);
    expect([merged.document.content, hasConflict]).toEqual(['c c\na\nb', false]);
  });
});

describe('properties', () => {
  const options = { seed: 7, numRuns: 500 };

  test('any three JSON values merge to JSON, and without a conflict the winner makes no difference', () => {
    const value = fc.jsonValue({ maxDepth: 3 }).map((each) => JSON.stringify(each));
    fc.assert(
      fc.property(value, value, value, (base, local, remote) => {
        const merged = mergeValues('text', { base, local, remote }, 'local');
        expect(() => JSON.parse(merged.text)).not.toThrow();
        if (!merged.hasConflict)
          expect(mergeValues('text', { base, local, remote }, 'remote')).toEqual(merged);
      }),
      options,
    );
  });

  const edits = fc.array(fc.record({ at: fc.nat(), kind: fc.constantFrom('word', 'line', 'delete') }), {
    maxLength: 5,
  });
  const base = Array.from({ length: 12 }, (_, n) => `${n % 4 === 0 ? '\n' : ' '}base${n}`);
  function edit(side, steps) {
    const words = [...base];
    steps.forEach(({ at, kind }, n) => {
      if (kind === 'delete') words.splice(at % words.length, 1);
      else words.splice(at % (words.length + 1), 0, `${kind === 'line' ? '\n' : ' '}${side}${n}`);
    });
    return words.join('').slice(1);
  }

  test('a word that either side typed, or that both kept, is in the text unless a conflict is reported', () => {
    fc.assert(
      fc.property(edits, edits, (ours, theirs) => {
        const [local, remote] = [edit('local', ours), edit('remote', theirs)];
        const { value, hasConflict } = merge(edit('', []), local, remote);
        const [merged, localWords, remoteWords] = [value, local, remote].map((text) => text.split(/\s+/));
        const expected = [
          ...localWords.filter((word) => word.startsWith('local')),
          ...(hasConflict
            ? []
            : remoteWords.filter((word) => word.startsWith('remote') || localWords.includes(word))),
        ];
        expect(merged).toEqual(expect.arrayContaining(expected));
      }),
      options,
    );
  });

  test('a list with ids keeps exactly the items that neither side deleted, once each', () => {
    const ids = ['a', 'b', 'c', 'd', 'e'];
    const list = (own) => fc.shuffledSubarray([...ids, ...own]);
    fc.assert(
      fc.property(list(['l1', 'l2']), list(['r1', 'r2']), (local, remote) => {
        const { value, hasConflict } = merge(
          ...[ids, local, remote].map((side) => side.map((id) => ({ id }))),
        );
        const isKept = (id) => !ids.includes(id) || (local.includes(id) && remote.includes(id));
        expect(value.map(({ id }) => id).sort()).toEqual(
          [...new Set([...local, ...remote])].filter(isKept).sort(),
        );
        expect(hasConflict).toBe(false);
      }),
      options,
    );
  });
});
