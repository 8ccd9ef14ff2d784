import { expect, test } from 'vitest';
import { calculate } from '../../../src/desktop/palette/calculate.ts';
import {
  findTemplateProblem,
  getSearchEngine,
  getSearchUrl,
  parseAddress,
} from '../../../src/desktop/palette/web.ts';
import { openTab } from '../../store/browser.ts';
import { fillBrowser } from '../../store/samples.ts';

test.each([
  ['12*7', 'en-US', '84', '84'],
  ['= 12 x 7', 'en-US', '84', '84'],
  ['0.1+0.2', 'en-US', '0.3', '0.3'],
  ['1-1,001', 'en-US', '-1,000', '-1000'],
  ['1.000*2,5+0,5', 'de-DE', '2.500,5', '2500,5'],
  ['15% of 80', 'en-US', '12', '12'],
  ['100 + 12.5 % OF (60 + 20)', 'en-US', '110', '110'],
  ['=16:32', 'de-DE', '0,5', '0,5'],
])('%s in %s is shown as %s and copied as %s', (query, locale, shown, plain) => {
  expect(calculate(query, locale)).toEqual({ shown, plain });
});

test.each([
  'milk',
  '84',
  '-5',
  '12*',
  '1/0',
  '16:30',
  '2026-06-17',
  '4x4 tyres',
  '15% of',
  '15% off 80',
  '2 of 3',
])('%s is not a sum', (query) => {
  expect(calculate(query, 'en-US')).toBeUndefined();
});

test.each([
  ['example.org', 'https://example.org/'],
  ['example.org/a.js?b=1', 'https://example.org/a.js?b=1'],
  ['localhost:3000', 'http://localhost:3000/'],
  ['HTTP://intranet', 'http://intranet/'],
  ...['node.js', '12.5', 'a@example.org', 'see example.org', 'javascript:void(0)', 'https://'].map((text) => [
    text,
  ]),
])('%s is the address %s', (text, url) => expect(parseAddress(text)?.href).toBe(url));

test('a search engine needs a web address with %s, and any other preference gives the default', () => {
  expect(findTemplateProblem('https://example.org/')).toMatch('Put %s');
  expect(findTemplateProblem('javascript:%s')).toMatch('https://');
  for (const value of [undefined, 7, 'javascript:%s'])
    expect(getSearchEngine({ get: () => value }).name).toBe('DuckDuckGo');
});

test('the stored search engine gets the query, encoded', async () => {
  await fillBrowser('prefs-2-search.json');
  const engine = getSearchEngine((await openTab()).prefs);
  expect([engine.name, getSearchUrl(engine, 'a&b $& é')]).toEqual([
    'search.example.org',
    'https://search.example.org/?q=a%26b%20%24%26%20%C3%A9',
  ]);
});
