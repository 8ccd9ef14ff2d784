import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Instance, RunState } from '../registry/types.ts';
import { CoreIcon } from '../ui/core-icon.tsx';
import { lazy } from '../ui/lazy.tsx';
import type { DesktopContext } from './context.ts';
import './instance-status.css';

const PermissionPrompt = lazy(
  async () => (await import('./permissions/permission-prompt.tsx')).PermissionPrompt,
);

/** The loading label appears only after this delay, so a quick start shows none. */
const LOADING_LABEL_DELAY_MS = 1000;

export interface StatusProps {
  desktop: DesktopContext;
  /** The bundle that the Allow button grants a permission to. */
  slug: string;
  label?: string;
  /** Shows a denied permission as a small button, which takes none of the view's room. */
  compact?: boolean;
  /** Adds Remove beside Retry. */
  onRemove?(): void;
}

export function getStatus(instance: Instance | undefined): RunState['status'] {
  return instance?.state.value.status ?? 'loading';
}

/** Shows that an instance is loading, has failed, or was denied a permission. */
export function InstanceStatus(props: StatusProps & { instance: Instance | undefined }): JSX.Element | null {
  const { desktop, slug, label = slug, instance, onRemove } = props;
  const state = instance?.state.value;
  return (
    <>
      {getStatus(instance) === 'loading' && <Loading label={label} />}
      {state?.status === 'failed' && (
        <div class="ds-cover ds-cover-failed" role="alert">
          <strong>
            <CoreIcon name="alert" size={16} /> {label} stopped
          </strong>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long message scrolls, also by keyboard */}
          <p tabIndex={0}>{state.message}</p>
          <div class="ds-cover-actions">
            {!desktop.registry.safe && (
              <button type="button" class="ds-button ds-button-small" onClick={() => instance?.retry()}>
                Retry
              </button>
            )}
            {onRemove && (
              <button type="button" class="ds-button ds-button-small ds-button-danger" onClick={onRemove}>
                Remove
              </button>
            )}
          </div>
        </div>
      )}
      {instance && instance.denied.value.length > 0 && (
        <PermissionPrompt
          desktop={desktop}
          slug={slug}
          label={label}
          permissions={instance.denied.value}
          compact={props.compact}
        />
      )}
    </>
  );
}

/** The delay uses a timer, because the browser would render every frame during a delayed CSS animation. */
function Loading({ label }: { label: string }): JSX.Element | null {
  const [slow, setSlow] = useState(false);
  useLayoutEffect(() => {
    const timer = setTimeout(setSlow, LOADING_LABEL_DELAY_MS, true);
    return () => clearTimeout(timer);
  }, []);
  if (!slow) return null;
  return (
    <div class="ds-cover ds-cover-loading">
      <p>Loading {label}…</p>
    </div>
  );
}
