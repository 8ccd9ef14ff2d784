// @vitest-environment happy-dom
import { expect, it } from 'vitest';
import '../../catalog-sources/widgets/todo/widget.ts';
import { newData, START, settle, start, startPlain } from './host.ts';

const items = (list) => list.all('.text').map(({ value }) => value);

it.each([
  ['the plain ctx', startPlain],
  ['the full ctx', start],
])('adds, edits, moves, ticks, clears and undoes on %s', (_, begin) => {
  const data = newData();
  const list = begin('todo', data);
  for (const text of ['Milk', '  ', '<img src=x>', 'Tea']) list.enter('New to-do', text);
  list.type('To-do', 'Oat milk');
  list.press('Tea', 'ArrowUp', { altKey: true });
  expect(items(list)).toEqual(['Oat milk', 'Tea', '<img src=x>']);

  list.click('Oat milk');
  expect([list.text('.count'), items(list).at(-1)]).toEqual(['2', 'Oat milk']);
  list.click('Clear done');
  list.click('Delete Tea');
  list.click('Undo');
  expect(items(begin('todo', data))).toEqual(['Tea', '<img src=x>']);
});

it('keeps what two tabs add at the same moment', async () => {
  const data = newData();
  const [one, two] = [start('todo', data), start('todo', data)];
  one.enter('New to-do', 'Here');
  two.enter('New to-do', 'There');
  await settle();
  expect([items(one), items(two)]).toEqual([
    ['Here', 'There'],
    ['Here', 'There'],
  ]);
});

it('answers calls with what the user entered, and refuses bad ones', () => {
  const list = start('todo');
  list.enter('New to-do', 'Typed');
  const { id } = list.fire('call:add', { text: 'Called' });
  expect(list.fire('call:toggle', { id })).toEqual({ id, text: 'Called', done: true, createdAt: START });
  expect(list.fire('call:list').map(({ text }) => text)).toEqual(['Typed', 'Called']);
  list.fire('call:remove', { id });
  expect(items(list)).toEqual(['Typed']);
  expect(() => list.fire('call:toggle', { id })).toThrow(`no to-do with the id ${id}`);
  expect(() => list.fire('call:add', null)).toThrow('needs some text');
});

it('takes items from wires and the palette, and tells of changes', () => {
  const list = start('todo');
  list.fire('input:add', 'Wired');
  list.fire('input:add', ' ');
  list.fire('command:add', { text: 'Commanded' });
  list.click('Wired');
  expect([list.sent('open'), list.sent('completed')]).toEqual([[1, 2, 1], ['Wired']]);
  expect(list.ctx.events.publish).toHaveBeenCalledWith('todo.changed');
});

it('leaves the text in the field when storage is full', () => {
  const list = start('todo', { ...newData(), full: true });
  list.enter('New to-do', 'One more');
  expect([items(list), list.find('New to-do').value]).toEqual([[], 'One more']);
  expect(() => list.fire('call:add', { text: 'Called' })).toThrow('storage is full');
});
