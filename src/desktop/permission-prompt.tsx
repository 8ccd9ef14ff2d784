import { createPortal, type JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Permission } from '../bundle/permissions.ts';
import { errorMessage } from '../common/errors.ts';
import { describePermission } from '../services/permissions.ts';
import { Dialog } from '../ui/dialog.tsx';
import { Icon } from '../ui/icon.tsx';
import type { DesktopContext } from './context.ts';
import { getIgnoredPermissions, setIgnoredPermissions } from './ignored-permissions.ts';
import './permission-prompt.css';

/**
 * A widget controls when the prompt appears, so Allow is disabled at first. Otherwise it could receive a
 * click meant for the widget.
 */
const ALLOW_DELAY_MS = 600;

interface PromptProps {
  desktop: DesktopContext;
  slug: string;
  label: string;
}

/**
 * Shows the permissions that a bundle was denied, one at a time, and offers to grant each. A `compact` prompt is
 * a small button that opens the offer in a dialog, for views that have no room to spare.
 */
export function PermissionPrompt(
  props: PromptProps & { permissions: readonly Permission[]; compact?: boolean },
): JSX.Element | null {
  const { desktop, slug, label, permissions } = props;
  const ignored = getIgnoredPermissions(desktop.registry.prefs, slug);
  const permission = permissions.find((denied) => denied !== 'page' && !ignored.includes(denied));
  // The dialog is drawn in the root, because a card may have another theme.
  const [opened, setOpened] = useState<{ permission: Permission; root: Element | null }>();
  if (!permission) return null;

  const answers = <Answers key={permission} {...props} permission={permission} />;
  const request = (
    <p>
      <small>{label} was not allowed to</small>
      {describePermission(permission)}
    </p>
  );
  if (!props.compact) {
    return (
      <div class="ds-permission-prompt" role="status">
        {request}
        <div>{answers}</div>
      </div>
    );
  }
  return (
    <div class="ds-permission-badge">
      <span role="status">
        <button
          type="button"
          aria-haspopup="dialog"
          aria-label={`${label} needs permission`}
          title={`${label} needs permission`}
          onClick={(event) => setOpened({ permission, root: event.currentTarget.closest('.ds-root') })}
        >
          <Icon name="shield" size={13} />
          <span>Needs permission</span>
        </button>
      </span>
      {opened?.root &&
        opened.permission === permission &&
        createPortal(
          <Dialog
            title={`${label} needs permission`}
            class="ds-permission-dialog"
            footer={answers}
            onClose={() => setOpened(undefined)}
          >
            {request}
          </Dialog>,
          opened.root,
        )}
    </div>
  );
}

function Answers({ desktop, slug, permission }: PromptProps & { permission: Permission }): JSX.Element {
  const { prefs } = desktop.registry;
  const [canAllow, setCanAllow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setCanAllow, ALLOW_DELAY_MS, true);
    return () => clearTimeout(timer);
  }, []);

  const ignore = (): void =>
    setIgnoredPermissions(prefs, slug, [...getIgnoredPermissions(prefs, slug), permission]);
  const allow = (): Promise<void> =>
    desktop.installer
      .setPermission(slug, permission, true)
      .catch((error: unknown) => desktop.toasts.show(errorMessage(error), { tone: 'error' }));
  return (
    <>
      <button type="button" class="ds-button ds-button-quiet" onClick={ignore}>
        Ignore
      </button>
      <button type="button" class="ds-button ds-button-primary" disabled={!canAllow} onClick={allow}>
        Allow
      </button>
    </>
  );
}
