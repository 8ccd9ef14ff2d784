// @vitest-environment happy-dom
import { expect, it, vi } from 'vitest';
import '../../catalog-sources/widgets/todo/widget.ts';
import { createData, DAY_MS, START_MS, settle, start, startPlain } from './host.ts';

const getItems = (list) => list.getTexts('.text');

it.each([
  ['the plain ctx', startPlain],
  ['the full ctx', start],
])('adds, edits, moves, ticks, clears and undoes on %s', (_, startWidget) => {
  const data = createData();
  const list = startWidget('todo', data);
  for (const text of ['Milk', '  ', '<img src=x>', 'Tea']) list.enter('New to-do', text);
  list.click('Edit Milk');
  list.type('To-do', 'Oat milk');
  list.press('Tea', 'ArrowUp', { altKey: true });
  expect(getItems(list)).toEqual(['Oat milk', 'Tea', '<img src=x>']);

  list.click('Oat milk');
  expect([list.getText('.count'), getItems(list).at(-1)]).toEqual(['2', 'Oat milk']);
  list.click('Clear done');
  list.click('Delete Tea');
  list.click('Undo');
  expect(getItems(startWidget('todo', data))).toEqual(['Tea', '<img src=x>']);
});

it('keeps what two tabs add at the same moment', async () => {
  const data = createData();
  const [one, two] = [start('todo', data), start('todo', data)];
  one.enter('New to-do', 'Here');
  two.enter('New to-do', 'There');
  await settle();
  expect([getItems(one), getItems(two)]).toEqual([
    ['Here', 'There'],
    ['Here', 'There'],
  ]);
});

it('answers calls with what the user entered, and rejects invalid ones', () => {
  const list = start('todo');
  list.enter('New to-do', 'Typed');
  const { id } = list.fire('call:add', { text: 'Called' });
  expect(list.fire('call:toggle', { id })).toEqual({ id, text: 'Called', done: true, createdAt: START_MS });
  expect(list.fire('call:list').map(({ text }) => text)).toEqual(['Typed', 'Called']);
  list.fire('call:remove', { id });
  expect(getItems(list)).toEqual(['Typed']);
  expect(() => list.fire('call:toggle', { id })).toThrow(`no to-do with the id ${id}`);
  expect(() => list.fire('call:add', null)).toThrow('needs some text');
});

it('adds items from wires and the palette, and emits changes', () => {
  const list = start('todo');
  list.fire('input:add', 'Wired');
  list.fire('input:add', ' ');
  list.fire('command:add', { text: 'Commanded' });
  list.click('Wired');
  expect([list.getEmitted('open'), list.getEmitted('completed')]).toEqual([[1, 2, 1], ['Wired']]);
  expect(list.ctx.events.publish).toHaveBeenCalledWith('todo.changed');
});

it('leaves the text in the field when storage is full', () => {
  const list = start('todo', { ...createData(), full: true });
  list.enter('New to-do', 'One more');
  expect([getItems(list), list.find('New to-do').value]).toEqual([[], 'One more']);
  expect(() => list.fire('call:add', { text: 'Called' })).toThrow('storage is full');
});

it('shows the date that it read before adding, and keeps the words if that is unticked', () => {
  const list = start('todo');
  list.type('New to-do', 'Watch Freaky Friday');
  expect(list.getText('.understood')).toBe('Friday');
  list.click('.understood input');
  list.enter('New to-do', 'Watch Freaky Friday');
  list.enter('New to-do', 'Buy milk tomorrow');
  expect([getItems(list), list.getTexts('.due')]).toEqual([
    ['Watch Freaky Friday', 'Buy milk'],
    ['', 'Tomorrow'],
  ]);
});

it('marks an item as due today, and then as overdue', () => {
  const list = start('todo');
  list.enter('New to-do', 'Pay rent today');
  expect([list.find('li').dataset.due, list.getText('.urgent')]).toEqual(['today', '1 today']);
  vi.advanceTimersByTime(DAY_MS);
  list.fire('refresh');
  expect([list.getText('.due'), list.getText('.urgent')]).toEqual(['Overdue · Yesterday', '1 overdue']);
});

it('sets a date and a repeat in the editor, moves the item on at a tick, and undoes that', () => {
  const list = start('todo');
  list.enter('New to-do', 'Bins');
  list.click('Edit Bins');
  list.type('Due date', '2026-06-30');
  list.type('Repeat', '2 week');
  list.click('Done');
  list.click('Bins');
  expect([list.getTexts('.due'), list.find('Bins').checked]).toEqual([['Jul 14 · Every 2 weeks'], false]);
  expect(list.getEmitted('completed')).toEqual(['Bins']);
  list.click('Undo');
  expect(list.getText('.due')).toBe('Jun 30 · Every 2 weeks');
  list.click('Edit Bins');
  list.type('Due date', '');
  expect(list.fire('call:list')).toEqual([
    { id: expect.any(Number), text: 'Bins', done: false, createdAt: START_MS },
  ]);
});

it('links web addresses, without the punctuation around them', () => {
  const list = start('todo');
  list.enter('New to-do', 'See (https://example.org/a_(b)), www.example.com. Not javascript:void(0)');
  expect(list.findAll('a').map(({ href }) => href)).toEqual([
    'https://example.org/a_(b)',
    'https://www.example.com/',
  ]);
  expect(getItems(list)).toEqual(['See (example.org/a_(b)), example.com. Not javascript:void(0)']);
});
