// @vitest-environment happy-dom
import { expect, it, vi } from 'vitest';
import { normalizeUrl } from '../../catalog-sources/widgets/bookmarks/bookmark.ts';
import '../../catalog-sources/widgets/bookmarks/widget.ts';
import { createData, start, startPlain } from './host.ts';

const getLinks = (widget) =>
  widget.findAll('a').map((link) => `${link.lastElementChild.textContent} ${link.href}`);

function add(widget, address, name = '') {
  widget.click('.add');
  widget.type('Name', name);
  widget.enter('Address', address);
}

it.each([
  [' example.org/a b ', 'https://example.org/a%20b'],
  ['example.org:8443', 'https://example.org:8443/'],
  ['localhost:3000', 'http://localhost:3000/'],
  ['1.example.org', 'https://1.example.org/'],
  ['http://intranet', 'http://intranet/'],
  ['javascript:void 0', undefined],
  ['data:text/plain,hello', undefined],
  ['two words', undefined],
  ['', undefined],
])('normalizes "%s"', (typed, address) => expect(normalizeUrl(typed)).toBe(address));

it('adds, edits, reorders, deletes and undoes on the plain ctx', () => {
  const data = createData();
  const widget = startPlain('bookmarks', data);
  add(widget, 'www.example.org');
  add(widget, 'not an address');
  expect(widget.getText('[role=alert]')).toBe('That is not a web address.');
  widget.enter('Address', 'example.com');

  widget.click('Edit');
  widget.click('Edit example.com');
  widget.type('Name', '<b>Mail</b>');
  widget.click('Put first');
  widget.click('Edit example.org');
  widget.click('Delete');
  expect(getLinks(startPlain('bookmarks', data))).toHaveLength(1);
  widget.click('Undo');
  expect(getLinks(startPlain('bookmarks', data))).toEqual([
    '<b>Mail</b> https://example.com/',
    'example.org https://www.example.org/',
  ]);
});

it('keeps bookmarks from two tabs, a wire and the palette, without duplicate URLs', async () => {
  const data = createData();
  const [one, two] = [start('bookmarks', data), start('bookmarks', data)];
  add(one, 'example.org', 'Typed');
  two.fire('command:add', { address: 'example.com', name: 'Commanded' });
  for (const address of ['example.net', 'example.net', 'nonsense']) two.fire('input:add', address);
  await vi.advanceTimersByTimeAsync(100);
  expect(one.getTexts('a span')).toEqual(['Typed', 'Commanded', 'example.net']);
  expect(two.ctx.toast).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('not a web address'));
});

it('keeps bookmarks in groups, which can be renamed, deleted and brought back', () => {
  const widget = start('bookmarks');
  add(widget, 'example.org');
  widget.click('.add');
  widget.type('Group name', 'Work');
  widget.enter('Address', 'example.com');
  expect([widget.getText('h2'), widget.getTexts('a span')]).toEqual(['Work', ['example.com']]);
  for (const name of ['Edit', 'Group…']) widget.click(name);
  widget.enter('New name of the group', 'Office');
  for (const name of ['Group…', 'Delete all']) widget.click(name);
  expect([widget.getText('h2'), widget.find('select').hidden]).toEqual(['Bookmarks', true]);
  widget.click('Undo');
  expect(widget.getTexts('select option')).toEqual(['Bookmarks', 'Office']);
  widget.type('Group', '');
  expect(widget.getTexts('.tile span')).toEqual(['example.org']);
});
