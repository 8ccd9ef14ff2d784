import { expect, test } from 'vitest';
import { normalizeForSearch } from '../../src/common/search-text.ts';

test.each([
  ['  To-Do: List! ', 'to do list'],
  ['Météo', 'meteo'],
  ['שָׁעוֹן', 'שעון'],
  ['سَاعَة', 'ساعة'],
  ['किताब', 'किताब'],
])('%s becomes %s', (text, normalized) => {
  expect(normalizeForSearch(text)).toBe(normalized);
});
