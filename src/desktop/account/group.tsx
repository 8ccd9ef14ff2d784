import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import './account.css';

interface GroupProps {
  title: string;
  /** A button beside the title. */
  action?: ComponentChildren;
  /** How many rows it has. When one goes, and takes the focus with it, the group gets the focus. */
  rowCount?: number;
  children: ComponentChildren;
}

/** A titled part of a section of Settings. */
export function Group({ title, action, rowCount = 0, children }: GroupProps): JSX.Element {
  const id = useId();
  const ref = useRef<HTMLElement>(null);
  const lastRowCount = useRef(rowCount);
  useLayoutEffect(() => {
    const hasLostFocus = rowCount < lastRowCount.current && document.activeElement === document.body;
    if (hasLostFocus) ref.current?.focus({ preventScroll: true });
    lastRowCount.current = rowCount;
  }, [rowCount]);
  return (
    <section ref={ref} class="ds-account-group" aria-labelledby={id} tabIndex={-1}>
      <div class="ds-account-group-title">
        <h4 id={id}>{title}</h4>
        {action}
      </div>
      {children}
    </section>
  );
}
