import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { Icon } from '../../../../ui/icon.tsx';
import { type MenuItem, Menu as SharedMenu } from '../../../../ui/menu.tsx';
import { useAction } from '../context.ts';
import { isNode, toNumber, toRecord, toRecords, toText, type UiNode } from '../tree.ts';
import { Content, Glyph } from './content.tsx';
import './interactive.css';

const BUTTON_VARIANTS: Record<string, string> = {
  primary: 'primary',
  ghost: 'quiet',
  link: 'quiet',
  danger: 'danger',
  destructive: 'danger',
};
const BUTTON_SIZES: Record<string, string> = { xs: 'small', sm: 'small', lg: 'large' };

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
      <span id={id} role="tooltip" style={{ animationDelay: `${toNumber(props.delay_ms, 0)}ms` }}>
        {toText(props.content)}
      </span>
    </span>
  );
}
