import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Dialog } from '../../ui/dialog.tsx';
import type { DesktopContext } from '../context.ts';
import { moveCardToPage } from '../editing/card-edits.ts';
import '../../ui/fields.css';

interface PageNameDialogProps {
  desktop: DesktopContext;
  /** The page to rename. Without it, a page is added. */
  pageId?: string;
  /** A card that moves to the new page. */
  cardId?: string;
}

const MAX_NAME_LENGTH = 40;

export function PageNameDialog({ desktop, pageId, cardId }: PageNameDialogProps): JSX.Element {
  const { pages } = desktop.registry.layout;
  const list = pages.list.value;
  const formId = useId();
  const field = useRef<HTMLInputElement>(null);
  const [name, setName] = useState(list.find(({ id }) => id === pageId)?.name ?? `Page ${list.length + 1}`);
  useLayoutEffect(() => field.current?.select(), []);

  function close(): void {
    desktop.board.naming.value = undefined;
  }

  function save(event: Event): void {
    event.preventDefault();
    close();
    if (pageId) {
      pages.rename(pageId, name.trim());
      return;
    }
    const page = pages.add(name.trim());
    if (cardId) moveCardToPage(desktop, cardId, page);
    pages.show(page.id);
  }

  return (
    <Dialog
      title={pageId ? 'Rename page' : 'New page'}
      onClose={close}
      footer={
        <>
          <button type="button" class="ds-button" onClick={close}>
            Cancel
          </button>
          <button type="submit" form={formId} class="ds-button ds-button-primary" disabled={!name.trim()}>
            {pageId ? 'Rename' : 'Add page'}
          </button>
        </>
      }
    >
      <form id={formId} onSubmit={save}>
        <input
          ref={field}
          class="ds-field"
          aria-label="Page name"
          placeholder="Work, Home, Travel…"
          autoComplete="off"
          autofocus
          maxLength={MAX_NAME_LENGTH}
          value={name}
          onInput={(event) => setName(event.currentTarget.value)}
        />
      </form>
    </Dialog>
  );
}
