import fc from 'fast-check';
import { expect, test } from 'vitest';
import { correctTypo } from '../../src/common/typos.ts';

const WORDS = new Set('pocket sticky clock clocks note main new weather calendar pomodoro'.split(' '));

test.each([
  ['clok', 'clock'],
  ['ntoe', 'note'],
  ['lcock', 'clock'],
  ['wether', 'weather'],
  ['stickey', 'sticky'],
  ['calender', 'calendar'],
  ['pomadora', 'pomodoro'],
])('%s is a typo of %s', (typed, word) => {
  expect(correctTypo(typed, WORDS)).toBe(word);
});

test.each(['docker', 'docket', 'stocks', 'block', 'mail', 'news', 'leather', 'not', 'clocks'])(
  '%s is left as it is',
  (typed) => {
    expect(correctTypo(typed, WORDS)).toBe(typed);
  },
);

test('one slip after the first letter of a long word is always corrected', () => {
  const slips = [
    (word, at) => word.slice(0, at) + word.slice(at + 1),
    (word, at) => `${word.slice(0, at)}z${word.slice(at)}`,
    (word, at) => `${word.slice(0, at)}z${word.slice(at + 1)}`,
    (word, at) => word.slice(0, at) + word[at + 1] + word[at] + word.slice(at + 2),
  ];
  const words = fc.stringMatching(/^[a-y]{6,12}$/);
  fc.assert(
    fc.property(words, fc.nat(), fc.constantFrom(...slips), (word, place, slip) => {
      const typed = slip(word, 1 + (place % (word.length - 2)));
      expect(correctTypo(typed, new Set([word]))).toBe(word);
    }),
    { seed: 1 },
  );
});
