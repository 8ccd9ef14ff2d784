import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Icon } from '../../ui/icon.tsx';
import { renderAboveModals } from '../../ui/modals.ts';
import './drop-overlay.css';

/** Browsers repeat `dragover` at least this often. A drag that is cancelled or leaves just stops sending it. */
const HIDE_DELAY_MS = 600;

/** Covers the desktop while files are dragged over it, so that no widget's frame captures the drop. */
export function createDropOverlay(): {
  show(types: string[]): void;
  hide(): void;
  View(): JSX.Element | null;
} {
  const shown = signal(false);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const hide = (): void => {
    clearTimeout(timer);
    shown.value = false;
  };
  return {
    hide,
    show(types) {
      // Media and documents are meant for a widget, so the overlay must not intercept them.
      if (types.length > 0 && types.every((type) => /^(image|audio|video|text)\/|pdf$/.test(type))) return;
      clearTimeout(timer);
      timer = setTimeout(hide, HIDE_DELAY_MS);
      shown.value = true;
    },
    View() {
      if (!shown.value) return null;
      return renderAboveModals(
        <div class="ds-drop-overlay">
          <div>
            <Icon name="download" size={36} />
            <strong>Drop to install</strong>
            Widgets, wallpapers, apps and backups
          </div>
        </div>,
      );
    },
  };
}
