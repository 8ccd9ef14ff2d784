import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../ui/icon.tsx';
import { lazy } from '../ui/lazy.tsx';
import type { Desk } from './desk.ts';
import './bar.css';

const ThemeMenu = lazy(async () => (await import('./theme-menu.tsx')).ThemeMenu);

export function Bar({ desk }: { desk: Desk }): JSX.Element {
  const { theme } = desk.registry;
  const [themeAnchor, setThemeAnchor] = useState<HTMLElement>();
  return (
    <header class="ds-bar">
      <h1>
        <span class="ds-logo">
          <Icon name="widgets" size={15} />
        </span>
        <span class="ds-bar-name">Deskshop</span>
      </h1>
      <div class="ds-bar-views"></div>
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
