import type { WidgetContext } from 'deskshop';

interface OpenNote {
  read(): string;
  /** Gives `false` if the text could not be stored. */
  write(text: string): boolean;
  report(problem: string): void;
}

const FILED_NOTE = /^v1\/(\d+)-\w+\.txt$/;

/** Adds the list of filed notes, which all copies of the widget share. Returns the action that files the open one. */
export function addDrawer(parent: Element, files: WidgetContext['files'], note: OpenNote): () => void {
  const drawer = parent.appendChild(document.createElement('aside'));
  drawer.innerHTML = `
    <h2>Filed notes</h2>
    <button class="file">File this note and start another</button>
    <ul></ul>`;
  const list = drawer.querySelector('ul') as HTMLElement;
  const fileButton = drawer.querySelector('button') as HTMLElement;

  // Actions run one at a time, so that a double click cannot file or reopen a note twice.
  let pending = Promise.resolve();
  function attempt(action?: () => Promise<void>): void {
    pending = pending
      .then(action)
      .then(draw)
      .catch((error: Error) => note.report(`Filed notes are not available: ${error.message}`));
  }

  /** The paper is cleared only once the file is written, and only if nothing was typed meanwhile. */
  async function swapFor(replacement: string): Promise<boolean> {
    const text = note.read();
    if (text.trim()) await files.write(`v1/${Date.now()}-${Math.random().toString(36).slice(2)}.txt`, text);
    return note.read() === text && note.write(replacement);
  }

  async function reopen(path: string): Promise<void> {
    const text = await files.read(path);
    if (text !== null && (await swapFor(text))) await files.remove(path);
    fileButton.focus();
  }

  async function row(path: string): Promise<HTMLElement> {
    const item = document.createElement('li');
    item.innerHTML = '<button><b dir="auto"></b><time></time></button><button class="delete">Delete</button>';
    const [open, title, time, remove] = item.querySelectorAll('*') as unknown as [
      HTMLElement,
      HTMLElement,
      HTMLElement,
      HTMLElement,
    ];
    title.textContent = ((await files.read(path)) ?? '').trim().slice(0, 200);
    const filedAt = new Date(Number(path.match(FILED_NOTE)?.[1]));
    time.textContent = filedAt.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    open.onclick = () => attempt(() => reopen(path));
    remove.onclick = () => {
      if (remove.textContent === 'Delete') remove.textContent = 'Delete for good?';
      else attempt(() => files.remove(path).then(() => fileButton.focus()));
    };
    return item;
  }

  async function draw(): Promise<void> {
    const paths = (await files.list()).filter((path) => FILED_NOTE.test(path));
    list.replaceChildren(...(await Promise.all(paths.sort().reverse().map(row))));
  }

  const fileNote = () => attempt(async () => void (await swapFor('')));
  fileButton.onclick = fileNote;
  attempt();
  return fileNote;
}
