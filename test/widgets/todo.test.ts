// @vitest-environment happy-dom
import { expect, it } from 'vitest';
import '../../catalog-sources/widgets/todo/widget.ts';
import { createData, START_MS, settle, start, startPlain } from './host.ts';

const getItems = (list) => list.findAll('.text').map(({ value }) => value);

it.each([
  ['the plain ctx', startPlain],
  ['the full ctx', start],
])('adds, edits, moves, ticks, clears and undoes on %s', (_, startWidget) => {
  const data = createData();
  const list = startWidget('todo', data);
  for (const text of ['Milk', '  ', '<img src=x>', 'Tea']) list.enter('New to-do', text);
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
