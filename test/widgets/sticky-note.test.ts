// @vitest-environment happy-dom
import { expect, it } from 'vitest';
import '../../catalog-sources/widgets/sticky-note/widget.ts';
import { createData, settle, start, startPlain } from './host.ts';

function startFullscreen(data, stored = new Map()) {
  const files = {
    list: async () => [...stored.keys()],
    read: async (path) => stored.get(path) ?? null,
    write: async (path, text) => void stored.set(path, text),
    remove: async (path) => void stored.delete(path),
  };
  return start('sticky-note', data, { view: 'fullscreen', files });
}

it('keeps the text and the paper on the plain ctx, and an idle tab overwrites neither', () => {
  const data = createData();
  const [idle, used] = [startPlain('sticky-note', data), startPlain('sticky-note', data)];
  used.type('Note', '<b>Milk</b>');
  used.click('Pink paper');
  idle.stop();
  const later = startPlain('sticky-note', data);
  expect(later.find('Note').value).toBe('<b>Milk</b>');
  expect(later.find('Pink paper').getAttribute('aria-pressed')).toBe('true');
});

it('shows edits from another tab, and appends lines from a wire and the palette', async () => {
  const data = createData();
  const [one, two] = [start('sticky-note', data), start('sticky-note', data)];
  one.type('Note', 'Milk');
  two.fire('input:append', 'Eggs');
  two.fire('command:append', { text: 'Tea' });
  await settle();
  expect(one.find('Note').value).toBe('Milk\nEggs\nTea');
  expect(two.getEmitted('text').at(-1)).toBe('Milk\nEggs\nTea');
});

it('keeps text that could not be saved, and asks before leaving', () => {
  const data = createData();
  const note = startFullscreen(data);
  expect(note.fire('back')).toBe(true);
  data.full = true;
  note.type('Note', 'Too much');
  note.fire('storage', 'note');
  expect(note.find('Note').value).toBe('Too much');
  expect(note.getText('[role=alert]')).toMatch('Not saved');
  expect(note.fire('back')).toMatch('not saved');
});

it('files a note, swaps it with the open one, and deletes it only after confirmation', async () => {
  const stored = new Map();
  const note = startFullscreen(createData(), stored);
  note.type('Note', 'First');
  note.fire('keys:Ctrl+Enter');
  note.fire('keys:Ctrl+Enter');
  await settle();
  expect([note.find('Note').value, note.getTexts('li b')]).toEqual(['', ['First']]);

  note.type('Note', 'Second');
  note.click('li button');
  await settle();
  expect([note.find('Note').value, [...stored.values()]]).toEqual(['First', ['Second']]);

  note.click('Delete');
  await settle();
  expect(stored.size).toBe(1);
  note.click('Delete for good?');
  await settle();
  expect(stored.size).toBe(0);
});

it('keeps the note when it cannot be filed', async () => {
  const note = startFullscreen(createData());
  note.ctx.files.write = () => Promise.reject(new Error('Not allowed.'));
  note.type('Note', 'Precious');
  note.click('.file');
  await settle();
  expect(note.find('Note').value).toBe('Precious');
  expect(note.getText('[role=alert]')).toMatch('Not allowed.');
});
