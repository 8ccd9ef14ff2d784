import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type CodeManifest, hasCode } from '../../bundle/bundle.ts';
import type { Instance } from '../../registry/types.ts';
import type { ViewTarget } from '../../services/types.ts';
import type { Desk } from '../desk.ts';
import { Running, stateOf } from '../running.tsx';
import './view-frame.css';

/** The manifest behind an open view. If its bundle is uninstalled or revoked meanwhile, `close` is called. */
export function useManifest(desk: Desk, target: ViewTarget, close: () => void): CodeManifest | undefined {
  const found = desk.registry.runnable.value.find(({ manifest }) => manifest.slug === target.slug)?.manifest;
  const manifest = found && hasCode(found) ? found : undefined;
  const stands = manifest && (!target.view || manifest.views.some(({ name }) => name === target.view));
  useEffect(() => {
    if (!stands) close();
  }, [stands]);
  return stands ? manifest : undefined;
}

export interface Closing {
  close(): void;
  stopped: boolean;
  onStopped(): void;
}

/** Where a frame cannot be moved aside for its teardown, the view stays until that has saved what it must. */
export function useClosing(remove: () => void): Closing {
  const [stopped, setStopped] = useState(false);
  return {
    stopped,
    onStopped: remove,
    close: () => ('moveBefore' in document ? remove() : setStopped(true)),
  };
}

interface ViewFrameProps {
  desk: Desk;
  manifest: CodeManifest;
  target: ViewTarget;
  closing?: Closing;
  onEscape?(): void;
}

/** Runs one of a bundle's views. */
export function ViewFrame({ desk, manifest, target, closing, onEscape }: ViewFrameProps): JSX.Element {
  const instance = useSignal<Instance>();
  const themed = manifest.type !== 'widget' || manifest.themed;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears the Escape that its frame passes on
    <div
      class={`ds-view-frame ${themed ? '' : 'ds-dark'}`}
      data-view={target.view}
      data-state={stateOf(instance.value)}
      onKeyDown={(event) => {
        if (event.key !== 'Escape' || !onEscape) return;
        event.preventDefault();
        event.stopPropagation();
        onEscape();
      }}
    >
      <Running
        desk={desk}
        slug={manifest.slug}
        label={manifest.label}
        instance={instance}
        stopped={closing?.stopped}
        onStopped={closing?.onStopped}
        start={(container) => desk.registry.run(target, container)}
      />
    </div>
  );
}
