import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type CodeManifest, hasCode } from '../../bundle/bundle.ts';
import type { Instance } from '../../registry/types.ts';
import type { ViewTarget } from '../../services/types.ts';
import type { DesktopContext } from '../context.ts';
import { getStatus } from '../instance-status.tsx';
import { InstanceView } from '../instance-view.tsx';
import './view-frame.css';

/**
 * Returns the manifest of an open view. Calls `close` if the view goes away, as when its bundle is
 * uninstalled or revoked.
 */
export function useManifest(
  desktop: DesktopContext,
  target: ViewTarget,
  close: () => void,
): CodeManifest | undefined {
  const found = desktop.registry.runnable.value.find(
    ({ manifest }) => manifest.slug === target.slug,
  )?.manifest;
  const manifest = found && hasCode(found) ? found : undefined;
  const exists = manifest && (!target.view || manifest.views.some(({ name }) => name === target.view));
  useEffect(() => {
    if (!exists) close();
  }, [exists]);
  return exists ? manifest : undefined;
}

interface Closing {
  close(): void;
  stopped: boolean;
  onStopped(): void;
}

/**
 * Closes a view without losing what its teardown saves. In a browser that cannot move a frame without
 * reloading it, `remove` is called only after the teardown.
 */
export function useClosing(remove: () => void): Closing {
  const [stopped, setStopped] = useState(false);
  return {
    stopped,
    onStopped: remove,
    close: () => ('moveBefore' in document ? remove() : setStopped(true)),
  };
}

interface ViewFrameProps {
  desktop: DesktopContext;
  manifest: CodeManifest;
  target: ViewTarget;
  closing?: Closing;
  compact?: boolean;
  onEscape?(): void;
}

/** Runs one of a bundle's views. */
export function ViewFrame({
  desktop,
  manifest,
  target,
  closing,
  compact,
  onEscape,
}: ViewFrameProps): JSX.Element {
  const instance = useSignal<Instance>();
  const themed = manifest.type !== 'widget' || manifest.themed;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only handles the Escape that its frame forwards
    <div
      class={`ds-view-frame ${themed ? '' : 'ds-dark'}`}
      data-view={target.view}
      data-state={getStatus(instance.value)}
      onKeyDown={(event) => {
        if (event.key !== 'Escape' || !onEscape) return;
        event.preventDefault();
        event.stopPropagation();
        onEscape();
      }}
    >
      <InstanceView
        desktop={desktop}
        slug={manifest.slug}
        label={manifest.label}
        instance={instance}
        compact={compact}
        stopped={closing?.stopped}
        onStopped={closing?.onStopped}
        start={(container) => desktop.registry.run(target, container)}
      />
    </div>
  );
}
