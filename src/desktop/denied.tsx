import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../bundle/errors.ts';
import { describeGrant, type Grant } from '../bundle/permissions.ts';
import type { Desk } from './desk.ts';
import { ignoredGrants, setIgnoredGrants } from './ignored-grants.ts';
import './denied.css';

/** A widget chooses when this appears, so Allow must not catch a click that was aimed at the widget. */
const ARMING_MS = 600;

interface DeniedProps {
  desk: Desk;
  slug: string;
  label: string;
  grants: readonly Grant[];
}

/** Names what a bundle tried without a grant, one thing at a time, and offers to allow it. */
export function Denied({ desk, slug, label, grants }: DeniedProps): JSX.Element | null {
  const { prefs } = desk.registry;
  const ignored = ignoredGrants(prefs, slug);
  const [armed, setArmed] = useState<Grant>();
  const grant = grants.find((one) => one !== 'page' && !ignored.includes(one));

  useEffect(() => {
    const timer = setTimeout(() => setArmed(grant), ARMING_MS);
    return () => clearTimeout(timer);
  }, [grant]);

  if (!grant) return null;
  const allow = (): Promise<void> =>
    desk.registry
      .setGrant(slug, grant, true)
      .catch((error: unknown) => desk.toasts.show(messageOf(error), { tone: 'error' }));

  return (
    <div class="ds-denied" role="status">
      <p>
        <small>{label} was not allowed to</small>
        {describeGrant(grant)}
      </p>
      <div>
        <button
          type="button"
          class="ds-button ds-button-small ds-button-quiet"
          onClick={() => setIgnoredGrants(prefs, slug, [...ignored, grant])}
        >
          Ignore
        </button>
        <button
          type="button"
          class="ds-button ds-button-small ds-button-primary"
          disabled={armed !== grant}
          onClick={allow}
        >
          Allow
        </button>
      </div>
    </div>
  );
}
