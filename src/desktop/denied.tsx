import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Permission } from '../bundle/permissions.ts';
import { errorMessage } from '../common/errors.ts';
import { describePermission } from '../services/permissions.ts';
import type { Desk } from './desk.ts';
import { ignoredGrants, setIgnoredGrants } from './ignored-grants.ts';
import './denied.css';

/** A widget chooses when this appears, so Allow must not catch a click that was aimed at the widget. */
const ARMING_MS = 600;

interface DeniedProps {
  desk: Desk;
  slug: string;
  label: string;
  grants: readonly Permission[];
}

/** Names what a bundle tried without a grant, one thing at a time, and offers to allow it. */
export function Denied({ desk, slug, label, grants }: DeniedProps): JSX.Element | null {
  const { prefs } = desk.registry;
  const ignored = ignoredGrants(prefs, slug);
  const [armed, setArmed] = useState<Permission>();
  const permission = grants.find((one) => one !== 'page' && !ignored.includes(one));

  useEffect(() => {
    const timer = setTimeout(() => setArmed(permission), ARMING_MS);
    return () => clearTimeout(timer);
  }, [permission]);

  if (!permission) return null;
  const allow = (): Promise<void> =>
    desk.installer
      .setPermission(slug, permission, true)
      .catch((error: unknown) => desk.toasts.show(errorMessage(error), { tone: 'error' }));

  return (
    <div class="ds-denied" role="status">
      <p>
        <small>{label} was not allowed to</small>
        {describePermission(permission)}
      </p>
      <div>
        <button
          type="button"
          class="ds-button ds-button-small ds-button-quiet"
          onClick={() => setIgnoredGrants(prefs, slug, [...ignored, permission])}
        >
          Ignore
        </button>
        <button
          type="button"
          class="ds-button ds-button-small ds-button-primary"
          disabled={armed !== permission}
          onClick={allow}
        >
          Allow
        </button>
      </div>
    </div>
  );
}
