import type { WidgetContext } from 'deskshop';

interface OpenNote {
  read(): string;
  /** Returns `false` if the text could not be stored. */
  write(text: string): boolean;
  showError(message: string): void;
}

const FILED_NOTE_PATH = /^v1\/(\d+)-\w+\.txt$/;

/** Adds the list of filed notes, which all cards of this widget share. Returns a function that files the open note. */
export function addFiledNotes(parent: Element, files: WidgetContext['files'], note: OpenNote): () => void {
  const panel = parent.appendChild(document.createElement('aside'));
  panel.innerHTML = `
    <h2>Filed notes</h2>
    <button class="file">File this note and start another</button>
    <ul></ul>`;
  const list = panel.querySelector('ul') as HTMLElement;
  const fileButton = panel.querySelector('button') as HTMLElement;

  // Actions run one at a time, so that a double click cannot file or reopen a note twice.
  let pending = Promise.resolve();
  function enqueue(action?: () => Promise<void>): void {
    pending = pending
      .then(action)
      .then(draw)
      .catch((error: Error) => note.showError(`Filed notes are not available: ${error.message}`));
  }

  /** The open note is replaced only after its file is written, and only if nothing was typed meanwhile. */
  async function fileAndReplace(replacement: string): Promise<boolean> {
    const text = note.read();
    if (text.trim()) await files.write(`v1/${Date.now()}-${Math.random().toString(36).slice(2)}.txt`, text);
    return note.read() === text && note.write(replacement);
  }

  async function reopen(path: string): Promise<void> {
    const text = await files.read(path);
    if (text !== null && (await fileAndReplace(text))) await files.remove(path);
    fileButton.focus();
  }

  async function createRow(path: string): Promise<HTMLElement> {
    const item = document.createElement('li');
    item.innerHTML = '<button><b dir="auto"></b><time></time></button><button class="delete">Delete</button>';
    const [open, title, time, remove] = item.querySelectorAll('*') as unknown as [
      HTMLElement,
      HTMLElement,
      HTMLElement,
      HTMLElement,
    ];
    title.textContent = ((await files.read(path)) ?? '').trim().slice(0, 200);
    const filedAt = new Date(Number(path.match(FILED_NOTE_PATH)?.[1]));
    time.textContent = filedAt.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    open.onclick = () => enqueue(() => reopen(path));
    remove.onclick = () => {
      if (remove.textContent === 'Delete') remove.textContent = 'Delete for good?';
      else enqueue(() => files.remove(path).then(() => fileButton.focus()));
    };
    return item;
  }

  async function draw(): Promise<void> {
    const paths = (await files.list()).filter((path) => FILED_NOTE_PATH.test(path));
    list.replaceChildren(...(await Promise.all(paths.sort().reverse().map(createRow))));
  }

  const fileNote = () =>
    enqueue(async () => {
      await fileAndReplace('');
    });
  fileButton.onclick = fileNote;
  enqueue();
  return fileNote;
}
