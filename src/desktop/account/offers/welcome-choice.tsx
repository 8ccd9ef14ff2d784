import type { JSX } from 'preact';
import { useAction } from '../../../ui/use-action.tsx';
import type { DesktopContext } from '../../context.ts';
import type { AccountProps } from '../types.ts';
import { addStartingDesktop } from './apply.ts';
import { BundleStack, describeStartingDesktop, useStartingDesktop } from './summary.tsx';
import './offers.css';

/** The starting desktop, if there is one, as the first choice on the welcome screen. */
export function WelcomeChoice({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const client = desktop.server?.client.value;
  return client ? <Choice desktop={desktop} client={client} /> : null;
}

function Choice({ desktop, client }: AccountProps): JSX.Element | null {
  const starting = useStartingDesktop(client).value;
  const adding = useAction();
  if (!starting) return null;
  return (
    <section class="ds-starting-choice" aria-label="Starting desktop">
      <BundleStack desktop={desktop} starting={starting} />
      <p>
        <strong>Prepared by your administrator</strong> <bdi>{describeStartingDesktop(starting)}</bdi>
      </p>
      <button
        type="button"
        class="ds-button ds-button-primary ds-button-large"
        aria-disabled={adding.isBusy}
        onClick={() => adding.run(() => addStartingDesktop(desktop, starting))}
      >
        {adding.isBusy ? 'Setting up…' : 'Use this desktop'}
      </button>
      {adding.problem}
    </section>
  );
}
