import type { Signal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { failedLoads } from '../../ui/lazy.tsx';

/** What was typed after the palette was asked for, and before its code had loaded. */
export const typedAhead = { text: '' };

/** Ctrl/Cmd+K. In someone else's page, it is taken only while focus is on this desktop, or nowhere. */
export function usePaletteShortcut(open: Signal<boolean>, within: RefObject<HTMLElement | null>): void {
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const { key, ctrlKey, metaKey, shiftKey, altKey, defaultPrevented } = event;
      const root = within.current?.closest('.ds-root');
      const ours = event.target === document.body || event.composedPath().some((node) => node === root);
      if (!ours || altKey || defaultPrevented) return;
      if (ctrlKey || metaKey) {
        if (shiftKey || key.toLowerCase() !== 'k') return;
        open.value = !open.value;
        typedAhead.text = '';
      } else {
        const loading = open.value && !failedLoads.value && !root?.querySelector('.ds-palette');
        if (!loading || key.length !== 1) return;
        typedAhead.text += key;
      }
      event.preventDefault();
    };
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, [open]);
}
