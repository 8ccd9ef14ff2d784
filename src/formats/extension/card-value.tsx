import type { JSX } from 'preact';
import type { Json } from '../../common/json.ts';
import type { WidgetDefinition } from '../../protocol/apps.ts';
import { Markdown } from '../../ui/markdown.tsx';
import { ValueView } from '../../ui/value-view.tsx';

interface CardValueProps {
  widget: WidgetDefinition;
  value: unknown;
  onLink(url: string): void;
}

/** A longer text would not fit on a card in large type. */
const MAX_METRIC_LENGTH = 16;
const GOOD = /^(true|ok|up|on|online|healthy|operational|pass(ed|ing)?|success|yes)$/i;
const BAD = /^(false|down|off|offline|error|fail(ed|ing)?|unhealthy|no)$/i;

/** Shows a value as the widget's `display` asks, if it can be shown so. Otherwise the value decides. */
export function CardValue({ widget: { display, unit, button }, value, onLink }: CardValueProps): JSX.Element {
  if (value === undefined || value === null || value === '')
    return <p class="ds-extension-waiting">{button ? '' : 'No value yet'}</p>;
  const isSimple = typeof value !== 'object';
  const text =
    typeof value === 'number'
      ? value.toLocaleString(undefined, { maximumSignificantDigits: 12 })
      : String(value);
  if (isSimple && (display === 'status' || typeof value === 'boolean')) {
    return (
      <p
        class="ds-extension-status"
        data-tone={GOOD.test(text) ? 'good' : BAD.test(text) ? 'bad' : undefined}
      >
        {typeof value === 'boolean' ? (value ? 'Yes' : 'No') : text}
      </p>
    );
  }
  if (isSimple && display !== 'markdown' && text.length <= MAX_METRIC_LENGTH) {
    return (
      <p class="ds-extension-metric" style={{ '--length': text.length + (unit?.length ?? 0) / 2 }}>
        {text} {unit && <small>{unit}</small>}
      </p>
    );
  }
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a long value is scrolled with the keyboard
    <div class="ds-extension-body" tabIndex={0}>
      {isSimple ? <Markdown text={text} onLink={onLink} /> : <ValueView value={value as Json} />}
    </div>
  );
}
