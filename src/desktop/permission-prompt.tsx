import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Permission } from '../bundle/permissions.ts';
import { errorMessage } from '../common/errors.ts';
import { describePermission } from '../services/permissions.ts';
import type { DesktopContext } from './context.ts';
import { getIgnoredPermissions, setIgnoredPermissions } from './ignored-permissions.ts';
import './permission-prompt.css';

/**
 * A widget controls when the prompt appears, so Allow is disabled at first. Otherwise it could receive a
 * click meant for the widget.
 */
const ALLOW_DELAY_MS = 600;

interface PermissionPromptProps {
  desktop: DesktopContext;
  slug: string;
  label: string;
  permissions: readonly Permission[];
}

/** Shows the permissions that a bundle was denied, one at a time, and offers to grant each. */
export function PermissionPrompt({
  desktop,
  slug,
  label,
  permissions,
}: PermissionPromptProps): JSX.Element | null {
  const { prefs } = desktop.registry;
  const ignored = getIgnoredPermissions(prefs, slug);
  const [allowable, setAllowable] = useState<Permission>();
  const permission = permissions.find((denied) => denied !== 'page' && !ignored.includes(denied));

  useEffect(() => {
    const timer = setTimeout(() => setAllowable(permission), ALLOW_DELAY_MS);
    return () => clearTimeout(timer);
  }, [permission]);

  if (!permission) return null;
  const allow = (): Promise<void> =>
    desktop.installer
      .setPermission(slug, permission, true)
      .catch((error: unknown) => desktop.toasts.show(errorMessage(error), { tone: 'error' }));

  return (
    <div class="ds-permission-prompt" role="status">
      <p>
        <small>{label} was not allowed to</small>
        {describePermission(permission)}
      </p>
      <div>
        <button
          type="button"
          class="ds-button ds-button-small ds-button-quiet"
          onClick={() => setIgnoredPermissions(prefs, slug, [...ignored, permission])}
        >
          Ignore
        </button>
        <button
          type="button"
          class="ds-button ds-button-small ds-button-primary"
          disabled={allowable !== permission}
          onClick={allow}
        >
          Allow
        </button>
      </div>
    </div>
  );
}
