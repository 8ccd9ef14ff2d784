import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from '../ui/icon.tsx';
import { lazy } from '../ui/lazy.tsx';
import type { Desk } from './desk.ts';
import { BarViews } from './views/bar-views.tsx';
import './bar.css';

const ThemeMenu = lazy(async () => (await import('./theme-menu.tsx')).ThemeMenu);

export function Bar({ desk }: { desk: Desk }): JSX.Element {
  const { theme } = desk.registry;
  const [themeAnchor, setThemeAnchor] = useState<HTMLElement>();
  const bar = useRef<HTMLElement>(null);
  usePaletteKey(desk, bar);
  return (
    <header ref={bar} class="ds-bar">
      <h1>
        <span class="ds-logo">
          <Icon name="widgets" size={15} />
        </span>
        <span class="ds-bar-name">Deskshop</span>
      </h1>
      <div class="ds-bar-views">
        <BarViews desk={desk} />
      </div>
      <button
        type="button"
        class="ds-button ds-button-quiet ds-button-icon"
        aria-label="Command palette"
        aria-keyshortcuts="Control+K Meta+K"
        title="Search (Ctrl+K or ⌘K)"
        onClick={() => {
          desk.palette.value = true;
        }}
      >
        <Icon name="search" />
      </button>
      <button
        type="button"
        class="ds-button ds-button-quiet ds-button-icon"
        aria-label="Theme"
        aria-haspopup="menu"
        title="Theme"
        onClick={(event) => setThemeAnchor(event.currentTarget)}
      >
        <Icon name={theme.mode.value === 'dark' ? 'moon' : 'sun'} />
      </button>
      <button
        type="button"
        class="ds-button ds-button-quiet ds-bar-add"
        onClick={() => {
          desk.picker.value = true;
        }}
      >
        <Icon name="plus" size={16} />
        <span>Add widget</span>
      </button>
      <button type="button" class="ds-button ds-button-primary" onClick={() => desk.openShop()}>
        <Icon name="bag" size={16} />
        Shop
      </button>
      {themeAnchor && (
        <ThemeMenu theme={theme} anchor={themeAnchor} onClose={() => setThemeAnchor(undefined)} />
      )}
    </header>
  );
}

/** In someone else's page, the shortcut is taken only while focus is on this desktop, or nowhere. */
function usePaletteKey({ palette }: Desk, bar: RefObject<HTMLElement | null>): void {
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const { key, ctrlKey, metaKey, shiftKey, altKey, defaultPrevented } = event;
      if (!(ctrlKey || metaKey) || shiftKey || altKey || defaultPrevented || key.toLowerCase() !== 'k')
        return;
      const root = bar.current?.closest('.ds-root');
      if (event.target !== document.body && !event.composedPath().some((node) => node === root)) return;
      event.preventDefault();
      palette.value = !palette.value;
    };
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, [palette]);
}
