import type { PortableMount } from 'deskshop';
import { addFiledNotes } from './filed-notes.ts';
import { answerSearches } from './search.ts';
import { NEWER_MESSAGE, openStore } from './storage.ts';

const PAPERS = ['Yellow', 'Pink', 'Green', 'Blue', 'Purple'];

const MARKUP = `
<div class="sheet">
  <textarea aria-label="Note" dir="auto"></textarea>
  <p role="alert"></p>
  <div class="tools">
    ${PAPERS.map((paper) => `<button data-paper="${paper}" aria-label="${paper} paper"></button>`).join('')}
    <button class="expand" aria-label="Open fullscreen"><svg viewBox="0 0 24 24"><path d="M14 5h5v5m0-5-6 6M10 19H5v-5m0 5 6-6"/></svg></button>
  </div>
</div>`;

/** Keeps the caret at the same words when another tab or device changes the text before it. */
function replaceText(editor: HTMLTextAreaElement, text: string): void {
  const { value, selectionStart, selectionEnd } = editor;
  const follow = (position: number) =>
    text.startsWith(value.slice(0, position)) ? position : Math.max(0, position + text.length - value.length);
  editor.value = text;
  editor.setSelectionRange(follow(selectionStart), follow(selectionEnd));
}

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-sticky-note';
  root.innerHTML = MARKUP;
  const editor = root.querySelector('textarea') as HTMLTextAreaElement;
  const problem = root.querySelector('[role=alert]') as HTMLElement;
  const expand = root.querySelector('.expand') as HTMLElement;
  const swatches = root.querySelectorAll<HTMLElement>('[data-paper]');
  const store = openStore(ctx);
  /** While this is true, the editor holds the only copy of the text, and nothing may replace it. */
  let unsaved = false;

  function save(): boolean {
    unsaved = !store.set('note', { text: editor.value });
    problem.textContent = unsaved ? 'Not saved: storage is full. Copy or shorten this note.' : '';
    return !unsaved;
  }

  function write(text: string): boolean {
    if (editor.readOnly) return false;
    editor.value = text;
    sendText();
    return save();
  }

  function append(line: unknown): void {
    draw();
    write(editor.value.replace(/[^\n]$/, '$&\n') + (typeof line === 'string' ? line : JSON.stringify(line)));
  }

  const sendText = () => ctx.ports?.emit('text', editor.value);

  function draw(): void {
    const text = store.get<{ text: string }>('note')?.text ?? '';
    if (!unsaved && editor.value !== text) replaceText(editor, text);
    editor.readOnly = store.isNewer('note');
    editor.placeholder = editor.readOnly ? NEWER_MESSAGE : 'Write something…';
    root.dataset.paper = store.get<{ name: string }>('paper')?.name ?? 'Yellow';
    root.dataset.mode = ctx.theme?.get().mode ?? 'light';
    root.style.setProperty('--text-size', `${ctx.settings?.get().textSize ?? 15}px`);
    for (const swatch of swatches) {
      swatch.setAttribute('aria-pressed', String(swatch.dataset.paper === root.dataset.paper));
    }
  }

  // Every keystroke is stored at once and teardown stores nothing, so an idle tab never overwrites a newer text.
  editor.oninput = save;
  editor.onchange = sendText;
  // A host without `storage.onChange` does not report edits made in another tab.
  editor.onfocus = draw;
  for (const swatch of swatches) {
    swatch.onclick = () => {
      store.set('paper', { name: swatch.dataset.paper });
      draw();
    };
  }
  expand.onclick = () => ctx.fullscreen?.open();

  const teardowns = [ctx.storage.onChange?.(draw), ctx.theme?.onChange(draw), ctx.settings?.onChange(draw)];
  draw();
  if (ctx.view !== 'fullscreen') {
    teardowns.push(
      ctx.search && answerSearches(ctx.search, editor),
      ctx.ports?.on('append', append),
      ctx.onCommand?.('append', ({ text }) => append(text)),
    );
  } else if (ctx.files) {
    const fileNote = addFiledNotes(root, ctx.files, {
      read: () => editor.value,
      write,
      showError: (text) => problem.replaceChildren(text),
    });
    teardowns.push(
      ctx.fullscreen?.shortcut('Ctrl+Enter', fileNote),
      ctx.fullscreen?.onBack(() =>
        unsaved ? 'This note is not saved, because storage is full. Leave anyway?' : true,
      ),
    );
    editor.focus();
  }
  if (!ctx.fullscreen || ctx.view === 'fullscreen') expand.remove();

  return () => {
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/sticky-note'] = mount;
