import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { clamp } from '../../../../common/math.ts';
import { Button } from '../../../../ui/controls.tsx';
import { Icon } from '../../../../ui/icon.tsx';
import { IconButton } from '../../../../ui/icon-button.tsx';
import { useAction } from '../context.ts';
import { type Props, toNumber, toRecord, toText, type UiNode } from '../tree.ts';
import { Glyph } from './content.tsx';
import './feedback.css';

const ALERT_COLORS: Record<string, string> = {
  success: 'green',
  warn: 'yellow',
  warning: 'yellow',
  error: 'red',
};

interface BannerProps {
  props: Props;
  isToast?: boolean;
  onDismiss?(): void;
  children?: ComponentChildren;
}

export function Banner({ props, isToast, onDismiss, children }: BannerProps): JSX.Element {
  const color = ALERT_COLORS[toText(props.variant ?? props.type)] ?? 'blue';
  return (
    <div
      class={`ds-imp-alert${isToast ? ' ds-imp-toast' : ''}`}
      data-color={color}
      role={color === 'red' ? 'alert' : 'status'}
    >
      <Icon name={color === 'green' ? 'check' : color === 'blue' ? 'info' : 'alert'} size={16} />
      <p>
        {props.title && <strong>{toText(props.title)}</strong>}
        {toText(props.message)}
      </p>
      {children}
      {onDismiss && <IconButton icon="close" label="Dismiss" small quiet onClick={onDismiss} />}
    </div>
  );
}

export function Alert({ props }: UiNode): JSX.Element | null {
  const [dismissed, setDismissed] = useState<string>();
  const message = toText(props.message);
  if (dismissed === message) return null;
  return <Banner props={props} onDismiss={props.dismissible ? () => setDismissed(message) : undefined} />;
}

/** A refresh that brings the same toast again does not show it again. */
export function Toast({ props }: UiNode): JSX.Element | null {
  const { run } = useAction();
  const [dismissed, setDismissed] = useState<string>();
  const message = toText(props.message);
  const duration = toNumber(props.duration, 5000);
  useEffect(() => {
    const timer = duration > 0 ? setTimeout(() => setDismissed(message), duration) : undefined;
    return () => clearTimeout(timer);
  }, [message, duration]);
  if (dismissed === message) return null;
  return (
    <Banner props={props} isToast onDismiss={() => setDismissed(message)}>
      {props.action && (
        <Button small onClick={async () => (await run(props.action)) && setDismissed(message)}>
          {toText(props.action_label)}
        </Button>
      )}
    </Banner>
  );
}

export function Progress({ props }: UiNode): JSX.Element {
  const max = toNumber(props.max, 0) || 100;
  const value = clamp(toNumber(props.value, 0), 0, max);
  const label = toText(props.label);
  return (
    <div
      class="ds-imp-progress"
      data-color={toText(props.color)}
      data-size={toText(props.size)}
      data-round={toText(props.variant).startsWith('circ') ? '' : undefined}
    >
      {label && <span>{label}</span>}
      {props.show_value && (
        <small class="ds-imp-caption">{props.max ? `${value} of ${max}` : `${Math.round(value)}%`}</small>
      )}
      <div
        role="progressbar"
        aria-label={label || 'Progress'}
        aria-valuenow={value}
        aria-valuemax={max}
        style={{ '--ds-imp-done': `${(value / max) * 100}%` }}
      />
    </div>
  );
}

export function Loading({ props }: Pick<UiNode, 'props'>): JSX.Element {
  const isSkeleton = props.variant === 'skeleton';
  return (
    <div class={isSkeleton ? 'ds-imp-skeleton' : 'ds-imp-empty'} role="status">
      <span class={props.variant === 'dots' ? 'ds-imp-dots' : isSkeleton ? undefined : 'ds-imp-spinner'} />
      <p class={isSkeleton ? 'ds-visually-hidden' : undefined}>{toText(props.message ?? 'Loading…')}</p>
    </div>
  );
}

export function Empty({ props }: UiNode): JSX.Element {
  const { run, isBusy } = useAction();
  const action = toRecord(props.action);
  const label = action.label ?? toRecord(action.params).label ?? action.message ?? 'Get started';
  return (
    <div class="ds-imp-empty">
      <Glyph name={props.icon} size={28} />
      <p>{toText(props.message ?? 'Nothing here yet.')}</p>
      {props.action && (
        <Button variant="soft" disabled={isBusy} onClick={() => run(props.action)}>
          {toText(label)}
        </Button>
      )}
    </div>
  );
}

export function ErrorNode({ props }: UiNode): JSX.Element {
  const { run, isBusy } = useAction();
  return (
    <Banner props={{ ...props, variant: 'error' }}>
      {props.retry && (
        <Button small disabled={isBusy} onClick={() => run(props.retry)}>
          Try again
        </Button>
      )}
    </Banner>
  );
}
