import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { Button as SharedButton } from '../../../../ui/controls.tsx';
import { Dialog } from '../../../../ui/dialog.tsx';
import { Icon } from '../../../../ui/icon.tsx';
import { IconButton } from '../../../../ui/icon-button.tsx';
import { type MenuItem, Menu as SharedMenu } from '../../../../ui/menu.tsx';
import { useAction, useTree } from '../context.ts';
import { isNode, type Props, toLength, toNumber, toRecord, toRecords, toText, type UiNode } from '../tree.ts';
import { Caption, Content, Glyph } from './content.tsx';
import './interactive.css';

const BUTTON_VARIANTS: Record<string, string> = {
  primary: 'primary',
  ghost: 'quiet',
  link: 'quiet',
  danger: 'danger',
  destructive: 'danger',
};
const BUTTON_SIZES: Record<string, string> = { xs: 'small', sm: 'small', lg: 'large' };
const DIALOG_WIDTHS: Record<string, string> = {
  xs: '20rem',
  sm: '24rem',
  md: '32rem',
  lg: '42rem',
  xl: '56rem',
  '2xl': '72rem',
  full: '100%',
};

/** Turns an icon's name, such as `Trash2`, into a label for a button that has no other. */
export const toIconLabel = (icon: unknown): string =>
  toText(icon)
    .replace(/\d+$/, '')
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ') || 'Action';

export function Button({ props }: UiNode): JSX.Element {
  const { run, isBusy } = useAction();
  const isLoading = isBusy || props.loading === true;
  const modifiers = [BUTTON_VARIANTS[toText(props.variant ?? 'primary')], BUTTON_SIZES[toText(props.size)]];
  const label = toText((isLoading && props.loading_label) || props.label);
  return (
    <button
      type={props.type === 'submit' && !props.on_click ? 'submit' : 'button'}
      class={[
        'ds-button ds-imp-button',
        ...modifiers.filter(Boolean).map((name) => `ds-button-${name}`),
      ].join(' ')}
      data-full={props.full_width ? '' : undefined}
      disabled={Boolean(props.disabled)}
      aria-disabled={isLoading}
      aria-label={label ? undefined : toIconLabel(props.icon ?? props.icon_left)}
      onClick={() => isLoading || run(props.on_click, { confirm: props.confirm })}
    >
      {props.loading ? <span class="ds-imp-spinner" /> : <Glyph name={props.icon_left ?? props.icon} />}
      {label}
      <Glyph name={props.icon_right} />
    </button>
  );
}

export function Link({ props }: UiNode): JSX.Element {
  const { run } = useAction();
  return (
    <button
      type="button"
      class="ds-imp-plain ds-imp-link"
      title={toText(props.href) || undefined}
      onClick={() => run(props.on_click ?? { action: 'navigate', path: toText(props.href) })}
    >
      {toText(props.label ?? props.text)}
    </button>
  );
}

export function Menu({ props }: UiNode): JSX.Element {
  const { run } = useAction();
  const [anchor, setAnchor] = useState<HTMLElement>();
  const groups: MenuItem[][] = [[]];
  for (const item of toRecords(props.items)) {
    if (item.separator) groups.push([]);
    if (!item.label) continue;
    groups.at(-1)?.push({
      label: toText(item.label),
      icon: <Glyph name={item.icon} />,
      disabled: Boolean(item.disabled),
      danger: Boolean(item.danger),
      run: () => run(item.on_click, { confirm: item.confirm }),
    });
  }
  // One button cannot be inside another, so a trigger that is a button gives only its label and icon.
  const button =
    isNode(props.trigger) && props.trigger.type === 'Button' ? toRecord(props.trigger.props) : undefined;
  return (
    <>
      <button
        type="button"
        class="ds-button ds-button-small ds-imp-button"
        aria-haspopup="menu"
        aria-label={props.trigger ? undefined : 'More'}
        onClick={(event) => setAnchor(event.currentTarget)}
      >
        {button && <Glyph name={button.icon} />}
        {props.trigger ? <Content value={button ? button.label : props.trigger} /> : <Icon name="more" />}
      </button>
      {anchor && (
        <SharedMenu anchor={anchor} label="Actions" groups={groups} onClose={() => setAnchor(undefined)} />
      )}
    </>
  );
}

export function Tooltip({ props }: UiNode): JSX.Element {
  const id = useId();
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard and a touch show the tooltip by focusing this
    <span class="ds-imp-tooltip" tabIndex={0} aria-describedby={id}>
      {props.children ? <Content value={props.children} /> : <Icon name="info" size={16} />}
      <span id={id} role="tooltip" style={{ transitionDelay: `${toNumber(props.delay_ms, 0)}ms` }}>
        {toText(props.content)}
      </span>
    </span>
  );
}

/** A dialog that the user has closed stays closed through refreshes, until its panel is asked for again. */
function useClosing(props: Props): { isOpen: boolean; close(): void; cancel(): void } {
  const { run } = useAction();
  const visit = useTree().panel?.content.peek()?.visit;
  const identity = JSON.stringify([visit, props.title, props.open, props.on_confirm]);
  const [closed, setClosed] = useState<string>();
  if (closed !== undefined && closed !== identity) setClosed(undefined);
  return {
    isOpen: props.open !== false && closed !== identity,
    close: () => setClosed(identity),
    cancel() {
      setClosed(identity);
      void run(props.on_close);
    },
  };
}

export function Modal({ type, props }: UiNode): JSX.Element | null {
  const { run, isBusy } = useAction();
  const { isOpen, close, cancel } = useClosing(props);
  const [error, setError] = useState<string>();
  if (!isOpen) return null;
  const isSide = type === 'SlideOver';
  const size = toText(isSide ? props.width : props.size);
  const width = toLength(props.max_width) ?? toLength(size) ?? DIALOG_WIDTHS[size] ?? DIALOG_WIDTHS.md;
  const title = toText(props.title);
  const cancelLabel = isSide ? '' : toText(props.cancel_label ?? 'Cancel');
  const confirmLabel = isSide ? '' : toText(props.confirm_label ?? 'Confirm');
  // A modal covers the whole window, so there must be some way out of it.
  const isDismissible = (props.dismissible !== false && !props.destructive) || !cancelLabel;

  async function confirm(): Promise<void> {
    setError(undefined);
    if (!props.on_confirm || (await run(props.on_confirm, { onError: setError }))) close();
  }

  const footer = (cancelLabel || confirmLabel) && (
    <>
      {cancelLabel && <SharedButton onClick={cancel}>{cancelLabel}</SharedButton>}
      {confirmLabel && (
        <SharedButton
          variant={props.destructive ? 'destructive' : 'primary'}
          disabled={isBusy}
          onClick={confirm}
        >
          {confirmLabel}
        </SharedButton>
      )}
    </>
  );
  return (
    <div style={{ display: 'contents', '--ds-imp-width': width }}>
      <Dialog
        title={title || 'Dialog'}
        class={`ds-imp-modal${isSide ? ' ds-imp-side' : ''}`}
        bare
        footer={footer}
        onClose={() => isDismissible && cancel()}
      >
        <div class="ds-dialog-header">
          <div class="ds-imp-header">
            {title && <h2>{title}</h2>}
            <Caption value={props.subtitle} />
          </div>
          {isDismissible && <IconButton icon="close" label="Close" small onClick={cancel} />}
        </div>
        <div class="ds-dialog-body ds-imp-stack">
          <Content value={props.content ?? props.children} />
          {error && (
            <p class="ds-imp-error" role="alert">
              {error}
            </p>
          )}
        </div>
      </Dialog>
    </div>
  );
}
