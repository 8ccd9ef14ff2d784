import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { InstanceStatus, type StatusProps } from './instance-status.tsx';
import { type InstanceOptions, useInstance } from './use-instance.ts';
import './instance-view.css';

/** Fills its parent and runs an instance in it, with the instance's status. */
export function InstanceView(props: StatusProps & InstanceOptions & { class?: string }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const instance = useInstance(element, props);
  return (
    <div ref={element} class={`ds-instance-view ${props.class ?? ''}`}>
      {!props.stopped && <InstanceStatus {...props} instance={instance.value} />}
    </div>
  );
}
