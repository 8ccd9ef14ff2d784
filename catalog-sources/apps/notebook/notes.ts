export interface Note {
  id: string;
  title: string;
  text: string;
  edited: number;
  binned: boolean;
}

/** Each note has its own key, so that two tabs never overwrite each other's notes. */
const KEY_PREFIX = 'notebook.note.';
const VERSION = 1;

export function createBlankNote(): Note {
  const id = Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
  return { id, title: '', text: '', edited: Date.now(), binned: false };
}

/** Returns the notes, newest first. A record that cannot be parsed is skipped, but stays in storage. */
export function loadNotes(storage: Storage): Note[] {
  return Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '')
    .filter((key) => key.startsWith(KEY_PREFIX))
    .flatMap((key) => parseNote(key.slice(KEY_PREFIX.length), storage.getItem(key)) ?? [])
    .sort((a, b) => b.edited - a.edited);
}

function parseNote(id: string, json: string | null): Note | undefined {
  try {
    const { version, title, text, edited, binned } = JSON.parse(json ?? '');
    if (version !== VERSION || typeof title !== 'string' || typeof text !== 'string') return undefined;
    return { id, title, text, edited: Number(edited) || 0, binned: binned === true };
  } catch {
    return undefined;
  }
}

/** Returns `false` if the storage is full, or if a newer Notebook has saved this note meanwhile. */
export function saveNote(storage: Storage, { id, ...fields }: Note): boolean {
  try {
    if (JSON.parse(storage.getItem(KEY_PREFIX + id) ?? '{}').version > VERSION) return false;
    storage.setItem(KEY_PREFIX + id, JSON.stringify({ version: VERSION, ...fields }));
    return true;
  } catch {
    return false;
  }
}

export function deleteNote(storage: Storage, { id }: Note): void {
  storage.removeItem(KEY_PREFIX + id);
}

const normalizeForSearch = (text: string): string =>
  text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Checks that the note contains every word of the query, ignoring case and accents. */
export function matchesQuery({ title, text }: Note, query: string): boolean {
  if (!query.trim()) return true;
  const content = normalizeForSearch(`${title}\n${text}`);
  return normalizeForSearch(query)
    .split(/\s+/)
    .every((word) => content.includes(word));
}

export function toMarkdown({ title, text }: Note): string {
  return title ? `# ${title}\n\n${text}\n` : `${text}\n`;
}
