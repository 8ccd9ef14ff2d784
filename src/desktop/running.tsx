import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Instance, RunState } from '../registry/types.ts';
import { Icon } from '../ui/icon.tsx';
import { lazy } from '../ui/lazy.tsx';
import type { Desk } from './desk.ts';
import { type InstanceOptions, useInstance } from './use-instance.ts';
import './running.css';

const Denied = lazy(async () => (await import('./denied.tsx')).Denied);

/** A quick start shows no label at all. */
const QUICK_START_MS = 1000;

interface Subject {
  desk: Desk;
  /** The bundle that Allow gives a grant to. */
  slug: string;
  label?: string;
  /** Adds Remove beside Retry. */
  onRemove?(): void;
}

export function stateOf(instance: Instance | undefined): RunState['status'] {
  return instance?.state.value.status ?? 'loading';
}

/** A box that fills its parent, runs an instance, and says when that is loading, failed or denied something. */
export function Running(props: Subject & InstanceOptions & { class?: string }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const instance = useInstance(box, props);
  return (
    <div ref={box} class={`ds-running ${props.class ?? ''}`}>
      {!props.stopped && <RunStatus {...props} instance={instance.value} />}
    </div>
  );
}

/** What is drawn over or under an instance's container. */
export function RunStatus(props: Subject & { instance: Instance | undefined }): JSX.Element | null {
  const { desk, slug, label = slug, instance, onRemove } = props;
  const state = instance?.state.value;
  return (
    <>
      {stateOf(instance) === 'loading' && <Loading label={label} />}
      {state?.status === 'failed' && (
        <div class="ds-cover ds-cover-failed" role="alert">
          <strong>
            <Icon name="alert" size={16} /> {label} stopped
          </strong>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long message scrolls, also by keyboard */}
          <p tabIndex={0}>{state.message}</p>
          <div class="ds-cover-actions">
            <button type="button" class="ds-button ds-button-small" onClick={() => instance?.retry()}>
              Retry
            </button>
            {onRemove && (
              <button type="button" class="ds-button ds-button-small ds-button-danger" onClick={onRemove}>
                Remove
              </button>
            )}
          </div>
        </div>
      )}
      {instance && instance.denied.value.length > 0 && (
        <Denied desk={desk} slug={slug} label={label} grants={instance.denied.value} />
      )}
    </>
  );
}

/** It waits on a timer: a delayed CSS animation would have the browser draw every frame meanwhile. */
function Loading({ label }: { label: string }): JSX.Element | null {
  const [slow, setSlow] = useState(false);
  useLayoutEffect(() => {
    const timer = setTimeout(setSlow, QUICK_START_MS, true);
    return () => clearTimeout(timer);
  }, []);
  if (!slow) return null;
  return (
    <div class="ds-cover ds-cover-loading">
      <p>Loading {label}…</p>
    </div>
  );
}
