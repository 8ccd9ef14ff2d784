import type { WidgetContext } from 'deskshop';
import { asMarkdown, blankNote, eraseNote, loadNotes, matches, type Note, saveNote } from './notes.ts';

const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;
const search = byId<HTMLInputElement>('search');
const title = byId<HTMLInputElement>('title');
const text = byId<HTMLTextAreaElement>('text');

/** Notes that the storage refused. They stay in the list, and are tried again at every change. */
const unsaved = new Map<string, Note>();
let notes = loadNotes(localStorage);
let inBin = false;
let current = firstListed();

function listed(): Note[] {
  return notes.filter((note) => note.binned === inBin && matches(note, search.value));
}

function firstListed(): Note {
  return listed()[0] ?? blankNote();
}

function when(time: number): string {
  const date = new Date(time);
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString([], { timeStyle: 'short' })
    : date.toLocaleDateString([], { dateStyle: 'medium' });
}

function rowFor(note: Note): HTMLElement {
  const part = (tag: string, textContent: string): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent, dir: 'auto' });
  const button = document.createElement('button');
  button.append(
    part('strong', note.title || 'Untitled'),
    part('span', `${when(note.edited)}  ${note.text.slice(0, 80)}`),
  );
  button.ariaCurrent = note.id === current.id ? 'true' : null;
  button.onclick = () => edit(note, text);
  const row = document.createElement('li');
  row.append(button);
  return row;
}

function draw(): void {
  const shown = listed();
  const exists = notes.some(({ id }) => id === current.id);
  const binned = notes.filter((note) => note.binned).length;
  const words = current.text.match(/\S+/g)?.length ?? 0;
  byId('list').replaceChildren(...shown.map(rowFor));
  byId('nothing').hidden = shown.length > 0;
  byId('nothing').textContent = search.value
    ? 'No note matches.'
    : inBin
      ? 'The bin is empty.'
      : 'No notes yet.';
  byId('bin').textContent = binned ? `Bin (${binned})` : 'Bin';
  byId('bin').ariaPressed = String(inBin);
  byId('status').textContent = exists
    ? `${words} ${words === 1 ? 'word' : 'words'} · ${when(current.edited)}`
    : '';
  byId('trouble').hidden = !unsaved.has(current.id);
  byId('restore').hidden = !current.binned;
  byId('delete').textContent = current.binned ? 'Delete for good' : 'Delete';
  for (const id of ['delete', 'download']) byId(id).hidden = !exists;
  for (const [field, value] of [
    [title, current.title],
    [text, current.text],
  ] as const) {
    // Setting an equal value would still throw away the caret and the undo history.
    if (field.value !== value) field.value = value;
    field.readOnly = inBin;
  }
}

function edit(note: Note, field: HTMLElement): void {
  current = note;
  document.body.dataset.pane = 'note';
  draw();
  field.focus();
}

function showList(): void {
  current = firstListed();
  document.body.dataset.pane = 'list';
  draw();
}

function saveAll(): void {
  for (const note of unsaved.values()) if (saveNote(localStorage, note)) unsaved.delete(note.id);
}

function change(fields: Partial<Note>): void {
  current = { ...current, ...fields };
  notes = [current, ...notes.filter(({ id }) => id !== current.id)].sort((a, b) => b.edited - a.edited);
  unsaved.set(current.id, current);
  saveAll();
}

for (const field of [title, text]) {
  field.addEventListener('input', () => {
    change({ title: title.value, text: text.value, edited: Date.now() });
    draw();
  });
}
title.addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || event.isComposing) return;
  event.preventDefault();
  text.focus();
});
search.oninput = showList;
byId('back').onclick = () => {
  showList();
  byId('new').focus();
};
byId('new').onclick = () => {
  inBin = false;
  search.value = '';
  edit(blankNote(), title);
};
byId('bin').onclick = () => {
  inBin = !inBin;
  showList();
};
byId('restore').onclick = () => {
  inBin = false;
  change({ binned: false });
  edit(current, text);
};
byId('delete').onclick = () => {
  if (!current.binned) change({ binned: true });
  else if (confirm(`Delete “${current.title || 'Untitled'}” for good?`)) {
    eraseNote(localStorage, current);
    unsaved.delete(current.id);
    notes = notes.filter(({ id }) => id !== current.id);
    saveAll();
  } else return;
  showList();
  byId('bin').focus();
};
byId('download').onclick = () => {
  const href = URL.createObjectURL(new Blob([asMarkdown(current)], { type: 'text/markdown' }));
  Object.assign(document.createElement('a'), { href, download: `${current.title || 'Note'}.md` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};
addEventListener('storage', () => {
  notes = [...unsaved.values(), ...loadNotes(localStorage).filter(({ id }) => !unsaved.has(id))];
  current = notes.find(({ id }) => id === current.id) ?? current;
  draw();
});

// Deskshop gives an app its context. Under ODD there is none, and the system's theme applies.
const theme = (window as { deskshop?: { ctx?: WidgetContext } }).deskshop?.ctx?.theme;
const followTheme = (): void => {
  document.body.style.colorScheme = theme?.get().mode ?? 'light dark';
};
theme?.onChange(followTheme);
followTheme();

document.body.dataset.pane = notes.length ? 'list' : 'note';
draw();
