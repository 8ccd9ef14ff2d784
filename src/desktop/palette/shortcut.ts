import type { Signal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { failedLoadCount } from '../../ui/lazy.tsx';

/** The text typed between opening the palette and its code loading. */
export const typedAhead = { text: '' };

/**
 * Toggles the palette on Ctrl/Cmd+K. An embedded desktop handles the key only while the focus is inside it,
 * or on the page's body.
 */
export function usePaletteShortcut(
  open: Signal<boolean>,
  desktopElement: RefObject<HTMLElement | null>,
): void {
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const { key, ctrlKey, metaKey, shiftKey, altKey, defaultPrevented } = event;
      const root = desktopElement.current?.closest('.ds-root');
      const isForDesktop =
        event.target === document.body || event.composedPath().some((node) => node === root);
      if (!isForDesktop || altKey || defaultPrevented) return;
      if (ctrlKey || metaKey) {
        if (shiftKey || key.toLowerCase() !== 'k') return;
        open.value = !open.value;
        typedAhead.text = '';
      } else {
        const loading = open.value && !failedLoadCount.value && !root?.querySelector('.ds-palette');
        if (!loading || key.length !== 1) return;
        typedAhead.text += key;
      }
      event.preventDefault();
    };
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, [open]);
}
