import { useEffect } from 'preact/hooks';
import type { DesktopContext } from '../context.ts';
import { withEditing } from './load.ts';

/**
 * Handles Ctrl/Cmd+Z, with Shift or as Ctrl+Y to redo, and Alt+Shift+1 to 9 for the pages. Text fields, dialogs
 * and widgets keep these keys. An embedded desktop takes them only while the focus is inside it.
 */
export function useLayoutShortcuts(desktop: DesktopContext): void {
  useEffect(() => {
    const { pages } = desktop.registry.layout;
    function onKeyDown(event: KeyboardEvent): void {
      const root = desktop.board.element.current?.closest('.ds-root');
      const target = event.composedPath()[0] as Element;
      const isForDesktop =
        root?.contains(target) || (target === document.body && target.contains(root ?? null));
      if (!isForDesktop || event.defaultPrevented || root?.hasAttribute('data-dragging')) return;
      if (target.closest(':read-write, dialog, .ds-container')) return;
      const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
      const page =
        event.altKey && event.shiftKey && pages.list.value[Number(event.code.replace('Digit', '')) - 1];
      if (page) pages.show(page.id);
      else if (key === 'z' && !event.shiftKey) withEditing(({ undoLatest }) => undoLatest(desktop));
      else if (key === 'z' || (key === 'y' && event.ctrlKey)) withEditing(({ redo }) => redo(desktop));
      else return;
      event.preventDefault();
    }
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, [desktop]);
}
