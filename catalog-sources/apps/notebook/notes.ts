export interface Note {
  id: string;
  title: string;
  text: string;
  edited: number;
  binned: boolean;
}

/** Each note has a key of its own, so that two tabs never overwrite each other's notes. */
const PREFIX = 'notebook.note.';
const VERSION = 1;

export function blankNote(): Note {
  const id = Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
  return { id, title: '', text: '', edited: Date.now(), binned: false };
}

/** Newest first. A record that cannot be read is passed over, and left as it is. */
export function loadNotes(storage: Storage): Note[] {
  return Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '')
    .filter((key) => key.startsWith(PREFIX))
    .flatMap((key) => parseNote(key.slice(PREFIX.length), storage.getItem(key)) ?? [])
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

/** Gives `false` if the storage is full. */
export function saveNote(storage: Storage, { id, ...fields }: Note): boolean {
  try {
    storage.setItem(PREFIX + id, JSON.stringify({ version: VERSION, ...fields }));
    return true;
  } catch {
    return false;
  }
}

export function eraseNote(storage: Storage, { id }: Note): void {
  storage.removeItem(PREFIX + id);
}

const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Whether the note holds every word of the query, whatever its case and accents. */
export function matches({ title, text }: Note, query: string): boolean {
  if (!query.trim()) return true;
  const content = folded(`${title}\n${text}`);
  return folded(query)
    .split(/\s+/)
    .every((word) => content.includes(word));
}

export function asMarkdown({ title, text }: Note): string {
  return title ? `# ${title}\n\n${text}\n` : `${text}\n`;
}
