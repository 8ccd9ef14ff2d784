import type { JSX } from 'preact';
import { Icon } from '../ui/icon.tsx';
import type { DesktopContext } from './context.ts';
import { listInstalled } from './installed.ts';
import './welcome.css';

/** Suggests a first step on a desktop with no cards. It is hidden while a scene or an app is in use. */
export function Welcome({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const { registry } = desktop;
  const { widgets, previewedScene } = registry;
  const { canInstall } = desktop.installer;
  const scenesAndApps = [...listInstalled(registry, 'scene'), ...listInstalled(registry, 'app')];
  if (previewedScene.value || scenesAndApps.some(({ manifest }) => registry.inUse(manifest))) return null;

  const hasWidgets = widgets.value.length > 0;
  const begin = (): void => {
    if (hasWidgets) desktop.pickerOpen.value = true;
    else desktop.openShop();
  };
  return (
    <div class="ds-welcome">
      <Illustration />
      <h2>Make this desktop yours</h2>
      <p>
        Notes, timers, clocks and more, always in view. Each widget runs in its own sandbox, and saves in this
        browser.
      </p>
      <button type="button" class="ds-button ds-button-primary ds-button-large" onClick={begin}>
        {hasWidgets ? 'Choose a widget' : 'Browse widgets'}
        <Icon name="forward" size={16} />
      </button>
      {canInstall && (
        <small>
          Have a <code>.wp</code> file? Drop it anywhere.
        </small>
      )}
    </div>
  );
}

/** An illustration of three widgets: a note, a clock and a timer. */
function Illustration(): JSX.Element {
  return (
    <div class="ds-sketch" aria-hidden="true">
      <svg viewBox="0 0 100 100" aria-hidden="true">
        <path d="M20 30h56M20 46h60M20 62h34" stroke="#8a6410" stroke-width="5" opacity=".5" />
      </svg>
      <svg viewBox="0 0 100 100" aria-hidden="true">
        <circle
          cx="50"
          cy="50"
          r="35"
          stroke="currentColor"
          stroke-width="3"
          pathLength="12"
          stroke-dasharray="0 1"
          opacity=".45"
        />
        <path d="M35 40 50 50l21-15" stroke="currentColor" stroke-width="4" />
        <path d="m51 45-7 33" stroke="#ff7a45" stroke-width="1.5" />
        <circle cx="50" cy="50" r="1.5" stroke="#ff7a45" stroke-width="3" />
      </svg>
      <svg viewBox="0 0 100 100" aria-hidden="true">
        <circle cx="50" cy="50" r="28" stroke="#fff" stroke-width="8" opacity=".3" />
        <path d="M50 22a28 28 0 1 1-27 35" stroke="#fff" stroke-width="8" />
        <path d="M46 43v14l11-7Z" fill="#fff" stroke="#fff" stroke-width="3" />
      </svg>
    </div>
  );
}
