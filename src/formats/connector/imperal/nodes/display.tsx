import type { JSX } from 'preact';
import { clamp } from '../../../../common/math.ts';
import { Icon as SharedIcon } from '../../../../ui/icon.tsx';
import { toNumber, toRecords, toText, type UiNode } from '../tree.ts';
import { Caption, Content, Glyph } from './content.tsx';
import { toColumns } from './layout.tsx';
import './display.css';

const HEADINGS = ['h2', 'h3', 'h4', 'h4'] as const;

export function Text({ props }: UiNode): JSX.Element {
  const text = toText(props.content);
  return (
    <p
      class="ds-imp-text"
      data-variant={toText(props.variant)}
      data-truncate={props.truncate ? '' : undefined}
      title={props.truncate ? text : undefined}
    >
      {text}
    </p>
  );
}

export function Header({ props }: UiNode): JSX.Element {
  const level = clamp(Math.round(toNumber(props.level, 2)), 1, 4);
  const Heading = HEADINGS[level - 1] ?? 'h3';
  return (
    <header class="ds-imp-header" data-level={level}>
      <Heading>{toText(props.text)}</Heading>
      <Caption value={props.subtitle} />
    </header>
  );
}

export function Icon({ props }: UiNode): JSX.Element {
  const color = toText(props.color);
  return (
    <span class="ds-imp-tinted" data-color={color} style={/^(#|rgb|hsl)/.test(color) ? { color } : undefined}>
      <Glyph name={props.name} size={clamp(toNumber(props.size, 16), 8, 128)} />
    </span>
  );
}

export function Code({ props }: Pick<UiNode, 'props'>): JSX.Element {
  const text = toText(props.content);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: long code is scrolled with the keyboard
    <pre class="ds-imp-code" tabIndex={0} data-language={toText(props.language) || undefined}>
      <code>
        {props.line_numbers
          ? text
              .replace(/\n$/, '')
              .split('\n')
              .map((line, number) => <span key={number}>{`${line}\n`}</span>)
          : text}
      </code>
    </pre>
  );
}

export function Badge({ props }: UiNode): JSX.Element {
  return (
    <span
      class="ds-imp-badge"
      data-color={toText(props.color)}
      data-size={toText(props.size)}
      data-dot={props.dot ? '' : undefined}
    >
      {[toText(props.label), toText(props.value)].filter(Boolean).join(' ')}
    </span>
  );
}

export function Stat({ props }: UiNode): JSX.Element {
  const direction = props.trend_direction;
  return (
    <div class="ds-imp-card ds-imp-stat" data-color={toText(props.color)}>
      <small class="ds-imp-caption">
        <Glyph name={props.icon} size={14} />
        {toText(props.label)}
      </small>
      <strong class="ds-imp-tinted">{toText(props.value)}</strong>
      {toText(props.trend) && (
        <small
          class="ds-imp-tinted"
          data-color={direction === 'up' ? 'green' : direction === 'down' ? 'red' : 'gray'}
        >
          {(direction === 'up' || direction === 'down') && <SharedIcon name={direction} size={12} />}
          {toText(props.trend)}
        </small>
      )}
      <Caption value={props.description} />
    </div>
  );
}

export function KeyValue({ props }: UiNode): JSX.Element {
  return (
    <dl class="ds-imp-pairs" style={{ ...toColumns(props.columns ?? 1, '24px', 200), rowGap: 0 }}>
      {toRecords(props.items).map((item, position) => (
        <div key={position}>
          <dt>{toText(item.key ?? item.label)}</dt>
          <dd>
            <Content value={item.value} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Timeline({ props }: UiNode): JSX.Element {
  return (
    <ol class="ds-imp-timeline">
      {toRecords(props.items).map((item, position) => (
        <li key={position}>
          <span class="ds-imp-tinted" data-color={toText(item.color) || 'blue'}>
            <Glyph name={item.icon} size={13} />
          </span>
          <div class="ds-imp-header">
            <strong>{toText(item.title)}</strong>
            <Content value={item.description} />
            <Caption value={item.time} />
          </div>
        </li>
      ))}
    </ol>
  );
}
