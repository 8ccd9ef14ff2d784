import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formSchema } from '../../src/forms/schema.ts';
import { completeWebAddress, listDefaultAddresses } from '../../src/forms/web-address.ts';

test.each([
  [' example.org/feed?a=1 ', 'https://example.org/feed?a=1'],
  ['bücher.example:8080', 'https://bücher.example:8080'],
  ['webcal://example.org/team.ics', 'https://example.org/team.ics'],
  ['WEBCAL://192.168.1.2:5232/a.ics', 'http://192.168.1.2:5232/a.ics'],
  ['webcals://nas.local/a.ics', 'https://nas.local/a.ics'],
  ['feed://example.org/rss', 'https://example.org/rss'],
  ['feed:https://example.org/rss', 'https://example.org/rss'],
  ['nas:5000', 'http://nas:5000'],
  ['router.lan:8443', 'https://router.lan:8443'],
  ['localhost', 'http://localhost'],
  ['[fd00::1]:3000/', 'http://[fd00::1]:3000/'],
])('%s is completed to %s', (typed, expected) => expect(completeWebAddress(typed)).toBe(expected));

test.each([
  '',
  'word',
  'two words.org',
  'http://example.org',
  'ftp://example.org',
  'javascript:1.2',
  'me@example.org',
  '3.14',
  'tel:5550100',
])('"%s" is left as it is', (typed) => expect(completeWebAddress(typed)).toBe(typed));

test('a completed address does not change again, so that saving it twice grants nothing new', () => {
  fc.assert(
    fc.property(fc.oneof(fc.webUrl(), fc.domain(), fc.string()), (typed) => {
      const completed = completeWebAddress(typed);
      expect(completeWebAddress(completed)).toBe(completed);
    }),
    { seed: 1 },
  );
});

test("a form's own addresses include those of a new row", () => {
  const rows = {
    is_list: true,
    fields: { url: { type: 'url', default: 'https://row.example' } },
    default: [{ url: 'https://first.example' }],
  };
  const form = formSchema.parse({ fields: { rows, name: { default: 'https://text.example' } } });
  expect(listDefaultAddresses(form)).toEqual(['https://first.example', 'https://row.example']);
});
