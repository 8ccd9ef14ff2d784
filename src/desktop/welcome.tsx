import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { errorMessage, isCancellation } from '../common/errors.ts';
import { CoreIcon } from '../ui/core-icon.tsx';
import { lazy } from '../ui/lazy.tsx';
import type { DesktopContext } from './context.ts';
import { listInstalled } from './installed.ts';
import './welcome.css';

const WelcomeChoice = lazy(async () => (await import('./account/offers/welcome-choice.tsx')).WelcomeChoice);

const LOAD_FAILED_MESSAGE = 'The set-up could not load. Check your connection, then reload the page.';

/** Suggests a first step on a desktop with no cards. It is hidden while a scene or an app is in use. */
export function Welcome({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const { registry } = desktop;
  const { widgets, previewedScene } = registry;
  const { canInstall, hasOwnCatalog } = desktop.installer;
  const [problem, setProblem] = useState<string>();
  const scenesAndApps = [...listInstalled(registry, 'scene'), ...listInstalled(registry, 'app')];
  if (previewedScene.value || scenesAndApps.some(({ manifest }) => registry.inUse(manifest))) return null;

  const isSignedIn = !!desktop.server?.client.value?.user.value;
  const hasWidgets = widgets.value.length > 0;
  // With cards on another page, the desktop has been set up already.
  const canSetUp =
    hasOwnCatalog &&
    (canInstall || hasWidgets) &&
    !widgets.value.some(({ id }) => registry.layout.enabled.value.includes(id));
  const choose = (): void => {
    if (hasWidgets) desktop.pickerOpen.value = true;
    else desktop.openShop();
  };
  return (
    <div class="ds-welcome">
      <Illustration />
      <h2>Make this desktop yours</h2>
      <p>
        {canInstall || hasWidgets
          ? `Your calendar, to-dos, notes, the weather and more, always in view. What you write is saved in ${isSignedIn ? 'your account' : 'this browser'}.`
          : 'There are no widgets here yet, and your account may not install any. Ask an administrator.'}
      </p>
      {desktop.installer.offersUrl.value && <WelcomeChoice desktop={desktop} />}
      <div class="ds-welcome-buttons">
        {canSetUp && <SetUpButton desktop={desktop} onProblem={setProblem} />}
        <button
          type="button"
          class={`ds-button ds-button-large ${canSetUp ? '' : 'ds-button-primary'}`}
          onClick={choose}
        >
          {hasWidgets ? 'Choose a widget' : 'Browse widgets'}
        </button>
      </div>
      {desktop.server && !isSignedIn && (
        <button
          type="button"
          class="ds-button ds-button-small"
          onClick={() => {
            desktop.settingsSection.value = 'account';
          }}
        >
          Have a desktop here? Sign in
        </button>
      )}
      {problem && (
        <p class="ds-welcome-problem" role="alert">
          <CoreIcon name="alert" size={16} />
          {problem}
        </p>
      )}
      {canInstall && (
        <small>
          Have a backup or a <code>.wp</code> file? Drop it anywhere.
        </small>
      )}
    </div>
  );
}

function SetUpButton({
  desktop,
  onProblem,
}: {
  desktop: DesktopContext;
  onProblem(text?: string): void;
}): JSX.Element {
  const [isBusy, setBusy] = useState(false);
  async function setUp(button: HTMLElement): Promise<void> {
    const root = button.closest('.ds-root');
    if (isBusy || !root) return;
    setBusy(true);
    onProblem();
    const code = await import('./starter/set-up.ts').catch(() => onProblem(LOAD_FAILED_MESSAGE));
    await code?.setUpDesktop(desktop, root).catch((error: unknown) => {
      if (!isCancellation(error)) onProblem(errorMessage(error));
    });
    setBusy(false);
  }
  return (
    <button
      type="button"
      class="ds-button ds-button-primary ds-button-large"
      aria-disabled={isBusy}
      onClick={(event) => setUp(event.currentTarget)}
    >
      {isBusy ? 'Setting up…' : 'Set up my desktop'}
      {!isBusy && <CoreIcon name="forward" size={16} />}
    </button>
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
