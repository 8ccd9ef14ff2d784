import type { WidgetContext } from 'deskshop';
import { findMatches } from './matching.ts';
import {
  createBlankNote,
  deleteNote,
  loadNotes,
  matchesQuery,
  type Note,
  saveNote,
  toMarkdown,
} from './notes.ts';

const getById = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;
const search = getById<HTMLInputElement>('search');
const title = getById<HTMLInputElement>('title');
const text = getById<HTMLTextAreaElement>('text');

/** Notes that could not be saved. They stay in the list, and saving is retried at every change. */
const unsaved = new Map<string, Note>();
let notes = loadNotes(localStorage);
let inBin = false;
let current = getFirstListedNote();

function getListedNotes(): Note[] {
  return notes.filter((note) => note.binned === inBin && matchesQuery(note, search.value));
}

function getFirstListedNote(): Note {
  return getListedNotes()[0] ?? createBlankNote();
}

function formatEditTime(time: number): string {
  const date = new Date(time);
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString([], { timeStyle: 'short' })
    : date.toLocaleDateString([], { dateStyle: 'medium' });
}

function createRow(note: Note): HTMLElement {
  const createElement = (tag: string, textContent: string): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent, dir: 'auto' });
  const button = document.createElement('button');
  button.append(
    createElement('strong', note.title || 'Untitled'),
    createElement('span', `${formatEditTime(note.edited)}  ${note.text.slice(0, 80)}`),
  );
  button.ariaCurrent = note.id === current.id ? 'true' : null;
  button.onclick = () => edit(note, text);
  const row = document.createElement('li');
  row.append(button);
  return row;
}

function getEmptyMessage(): string {
  if (search.value) return 'No note matches.';
  return inBin ? 'The bin is empty.' : 'No notes yet.';
}

function draw(): void {
  const shown = getListedNotes();
  const exists = notes.some(({ id }) => id === current.id);
  const binned = notes.filter((note) => note.binned).length;
  const words = current.text.match(/\S+/g)?.length ?? 0;
  getById('list').replaceChildren(...shown.map(createRow));
  getById('empty').hidden = shown.length > 0;
  getById('empty').textContent = getEmptyMessage();
  getById('bin').textContent = binned ? `Bin (${binned})` : 'Bin';
  getById('bin').ariaPressed = String(inBin);
  getById('status').textContent = exists
    ? `${words} ${words === 1 ? 'word' : 'words'} · ${formatEditTime(current.edited)}`
    : '';
  getById('save-error').hidden = !unsaved.has(current.id);
  getById('restore').hidden = !current.binned;
  getById('delete').textContent = current.binned ? 'Delete for good' : 'Delete';
  for (const id of ['delete', 'download']) getById(id).hidden = !exists;
  for (const [field, value] of [
    [title, current.title],
    [text, current.text],
  ] as const) {
    // Setting an equal value would still reset the caret and the undo history.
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
  current = getFirstListedNote();
  document.body.dataset.pane = 'list';
  draw();
}

function saveAll(): void {
  for (const note of unsaved.values()) if (saveNote(localStorage, note)) unsaved.delete(note.id);
}

function updateCurrentNote(fields: Partial<Note>): void {
  current = { ...current, ...fields };
  notes = [current, ...notes.filter(({ id }) => id !== current.id)].sort((a, b) => b.edited - a.edited);
  unsaved.set(current.id, current);
  saveAll();
}

for (const field of [title, text]) {
  field.addEventListener('input', () => {
    updateCurrentNote({ title: title.value, text: text.value, edited: Date.now() });
    draw();
  });
}
title.addEventListener('keydown', (event) => {
  // Safari marks the Enter that ends an input method's composition only by its key code.
  if (event.key !== 'Enter' || event.isComposing || event.keyCode === 229) return;
  event.preventDefault();
  text.focus();
});
search.oninput = showList;
getById('back').onclick = () => {
  showList();
  getById('new').focus();
};
getById('new').onclick = () => {
  inBin = false;
  search.value = '';
  edit(createBlankNote(), title);
};
getById('bin').onclick = () => {
  inBin = !inBin;
  showList();
};
getById('restore').onclick = () => {
  inBin = false;
  updateCurrentNote({ binned: false });
  edit(current, text);
};
getById('delete').onclick = () => {
  if (current.binned) {
    if (!confirm(`Delete “${current.title || 'Untitled'}” for good?`)) return;
    deleteNote(localStorage, current);
    unsaved.delete(current.id);
    notes = notes.filter(({ id }) => id !== current.id);
    saveAll();
  } else {
    updateCurrentNote({ binned: true });
  }
  showList();
  getById('bin').focus();
};
getById('download').onclick = () => {
  const href = URL.createObjectURL(new Blob([toMarkdown(current)], { type: 'text/markdown' }));
  Object.assign(document.createElement('a'), { href, download: `${current.title || 'Note'}.md` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};
addEventListener('storage', () => {
  notes = [...unsaved.values(), ...loadNotes(localStorage).filter(({ id }) => !unsaved.has(id))];
  current = notes.find(({ id }) => id === current.id) ?? current;
  draw();
});

// Only Deskshop provides a `ctx` to apps. Under ODD, the system's theme applies.
const ctx = (window as { deskshop?: { ctx?: WidgetContext } }).deskshop?.ctx;
const theme = ctx?.theme;
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const applyTheme = (): void => {
  document.body.dataset.mode = theme?.get().mode ?? (prefersDark.matches ? 'dark' : 'light');
};
theme?.onChange(applyTheme);
prefersDark.addEventListener('change', applyTheme);
applyTheme();

// The background view is this page too, hidden, so that notes are found while the window is closed.
ctx?.search?.onQuery((query) => {
  const kept = notes.filter(({ binned }) => !binned);
  return findMatches(query, kept, (note) => [note.title, note.text]).map((note) => ({
    id: note.id,
    title: note.title || 'Untitled',
    detail: findMatches(query, note.text.split('\n'), (line) => [line])[0] ?? note.text.slice(0, 200),
  }));
});
ctx?.search?.onChoose((id) => {
  const note = notes.find((other) => other.id === id);
  if (!note) return;
  inBin = note.binned;
  search.value = '';
  edit(note, text);
});

document.body.dataset.pane = notes.length ? 'list' : 'note';
draw();
