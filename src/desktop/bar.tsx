import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { CoreIcon } from '../ui/core-icon.tsx';
import { lazy } from '../ui/lazy.tsx';
import type { DesktopContext } from './context.ts';
import { PageTabs } from './pages/page-tabs.tsx';
import { usePaletteShortcut } from './palette/shortcut.ts';
import './bar.css';

const BarStrip = lazy(async () => (await import('./views/bar-strip.tsx')).BarStrip);
const SyncIndicator = lazy(async () => (await import('./account/sync-indicator.tsx')).SyncIndicator);
/** Loads the picker before the click, so that it receives whatever is typed next. */
const preloadPicker = (): void => void import('./picker/picker.tsx').catch(() => undefined);

export function Bar({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const bar = useRef<HTMLElement>(null);
  const client = desktop.server?.client.value;
  usePaletteShortcut(desktop.paletteOpen, bar);
  return (
    <header ref={bar} class="ds-bar">
      <h1>
        <span class="ds-logo">
          <CoreIcon name="widgets" size={15} />
        </span>
        <span class="ds-bar-name">Deskshop</span>
      </h1>
      <PageTabs desktop={desktop} />
      <div class="ds-bar-views">
        <BarViews desktop={desktop} />
      </div>
      {client?.user.value && <SyncIndicator desktop={desktop} client={client} />}
      <button
        type="button"
        class="ds-button ds-button-quiet ds-button-icon"
        aria-label="Command palette"
        aria-keyshortcuts="Control+K Meta+K"
        title="Search (Ctrl+K or ⌘K)"
        onClick={() => {
          desktop.paletteOpen.value = true;
        }}
      >
        <CoreIcon name="search" />
      </button>
      <button
        type="button"
        class="ds-button ds-button-quiet ds-button-icon"
        aria-label="Settings"
        title="Settings"
        onClick={() => {
          desktop.settingsSection.value = 'appearance';
        }}
      >
        <CoreIcon name="gear" />
      </button>
      <button
        type="button"
        class="ds-button ds-button-quiet ds-bar-add"
        onPointerEnter={preloadPicker}
        onFocus={preloadPicker}
        onClick={() => {
          desktop.pickerOpen.value = true;
        }}
      >
        <CoreIcon name="plus" size={16} />
        <span>Add widget</span>
      </button>
      <button type="button" class="ds-button ds-button-primary" onClick={() => desktop.openShop()}>
        <CoreIcon name="bag" size={16} />
        Shop
      </button>
    </header>
  );
}

/** The `bar` views of the bundles in use. */
function BarViews({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const { registry } = desktop;
  const items = registry.runnable.value.flatMap(({ manifest }) =>
    'views' in manifest
      ? manifest.views
          .filter((view) => view.kind === 'bar' && (manifest.type === 'app' || registry.inUse(manifest)))
          .map((view) => ({ manifest, view }))
      : [],
  );
  return items.length > 0 && !registry.safe ? <BarStrip desktop={desktop} items={items} /> : null;
}
