import type { JSX } from 'preact';
import { Icon } from '../../ui/icon.tsx';
import type { DesktopContext } from '../context.ts';
import './empty-page.css';

export function EmptyPage({ desktop }: { desktop: DesktopContext }): JSX.Element {
  return (
    <div class="ds-empty-page">
      <h2>Nothing on this page yet</h2>
      <p>Pick a widget, or drag a card from another page onto this page’s tab.</p>
      <button
        type="button"
        class="ds-button"
        onClick={() => {
          desktop.pickerOpen.value = true;
        }}
      >
        <Icon name="plus" size={16} />
        Choose a widget
      </button>
    </div>
  );
}
