import { describe, expect, test } from 'vitest';
import { createSearch } from '../../src/desktop/search.ts';

/** Searches items written as `title` or `title | keywords`, and returns the titles that it finds. */
function find(query, items) {
  const fields = items.map((item) => {
    const [title, keywords = ''] = item.split(' | ');
    return { title, keywords };
  });
  return createSearch(fields, (item) => item)(query).map(({ title }) => title);
}

describe('case and accents', () => {
  test.each([
    ['meteo', 'Météo'],
    ['MÉTÉO', 'Meteo'],
    ['me\u0301te\u0301o', 'Météo'],
    ['istanbul', 'İstanbul'],
    ['ｃｌｏｃｋ', 'Clock'],
  ])('%j finds %j', (query, title) => {
    expect(find(query, ['Notes', title])).toEqual([title]);
  });

  test('are ignored in keywords too', () => {
    expect(find('cafe', ['Notes', 'Timer | For the CAFÉ'])).toEqual(['Timer']);
  });
});

describe('a match inside a word', () => {
  test.each([
    ['時計', '世界時計'],
    ['天气', '今日天气预报'],
    ['시계', '세계시계'],
    ['ﾀｲﾏｰ', 'キッチンタイマー'],
    ['watch', 'Stopwatch'],
  ])('%j finds %j', (query, title) => {
    expect(find(query, ['Notes', title])).toEqual([title]);
  });

  test('can be split between the title and the keywords', () => {
    expect(find('時計 東京', ['目覚まし時計', '世界時計 | 今の東京の時刻'])).toEqual(['世界時計']);
  });
});

describe('typos', () => {
  test.each(['calender', 'calndar', 'callendar', 'apointments'])('%j is tolerated', (query) => {
    expect(find(query, ['Notes', 'Calendar | appointments'])).toEqual(['Calendar']);
  });

  test('are not considered when something matches exactly', () => {
    expect(find('clock', ['Block', 'Clock'])).toEqual(['Clock']);
  });

  test('do not make an unrelated word match', () => {
    for (const query of ['weather', 'docker', 'stocks'])
      expect(find(query, ['Pocket Drizzle', 'Sticky Note', 'Calendar'])).toEqual([]);
  });
});

describe('ranking', () => {
  test('is the whole title, then the title, then keywords, with word starts before middles', () => {
    const items = ['Race | stopwatch', 'Alarm | watch', 'Stopwatch', 'Watch list', 'Watch'];
    expect(find('watch', items)).toEqual(['Watch', 'Watch list', 'Stopwatch', 'Alarm', 'Race']);
  });

  test('puts a title without spaces before a keyword that starts with the query', () => {
    expect(find('時計', ['タイマー | 時計のように', '世界時計'])).toEqual(['世界時計', 'タイマー']);
  });

  test("keeps the items' order among equal matches", () => {
    expect(find('clock', ['Clock B', 'Clock A'])).toEqual(['Clock B', 'Clock A']);
  });
});

test('every word must match, in any order', () => {
  expect(find('clo wor', ['Alarm clock', 'World clock', 'World map'])).toEqual(['World clock']);
});

test('symbols in a title can be searched for', () => {
  const items = ['C++', 'C#', '€ rates'];
  expect(find('€', items)).toEqual(['€ rates']);
  expect(find('c#', items)[0]).toBe('C#');
  expect(find('(*', items)).toEqual([]);
});

test('a blank query finds nothing', () => {
  expect(find('  ', ['World clock'])).toEqual([]);
});
