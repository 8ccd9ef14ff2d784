import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Json } from '../../../common/json.ts';
import { DURATION_UNITS } from '../../../forms/duration.ts';
import type { Field } from '../../../forms/form.ts';
import { isHttpUrl } from '../../../forms/validate.ts';
import { HIDDEN_SECRET } from '../../../protocol/limacharlie.ts';
import { Button } from '../../../ui/controls.tsx';
import { OptionLink } from '../../../ui/form/options.tsx';
import { ValueView } from '../../../ui/value-view.tsx';

const MAX_CODE_LENGTH = 200_000;

/** Shows one value of a response as its data type asks. */
export function TypedValue({ field, value }: { field: Field; value: Json }): JSX.Element {
  const { type, format, options } = field;
  const option = options?.find((each) => each.value === value);
  if (option) {
    return (
      <>
        <span class="ds-lc-chip">{option.label}</span>
        <OptionLink option={option} />
      </>
    );
  }
  if (typeof value === 'number') {
    if (type === 'time' && value > 0 && !Number.isNaN(new Date(value).getTime()))
      return <Time value={value} />;
    if (type === 'duration' && value >= 0) return <>{formatDuration(value)}</>;
  }
  if (type === 'json' && typeof value === 'object' && value)
    return <Code text={JSON.stringify(value, null, 2)} />;
  if (typeof value !== 'string' || value === '') return <ValueView value={value} />;
  if (type === 'secret' && value !== HIDDEN_SECRET) return <Secret label={field.label} text={value} />;
  if (type === 'text' && format) return <Code text={value} />;
  if (type === 'url' && isHttpUrl(value)) {
    return (
      <a href={value} target="_blank" rel="noreferrer">
        {value}
      </a>
    );
  }
  return format ? <code data-format={format}>{value}</code> : <ValueView value={value} />;
}

export function Time({ value }: { value: number }): JSX.Element {
  const date = new Date(value);
  return (
    <time dateTime={date.toISOString()}>
      {date.toLocaleString([], { dateStyle: 'medium', timeStyle: 'medium' })}
    </time>
  );
}

function formatDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${milliseconds} ms`;
  let rest = milliseconds;
  const parts = Object.entries(DURATION_UNITS).flatMap(([unit, size]) => {
    const amount = unit === 'seconds' ? rest / size : Math.floor(rest / size);
    rest %= size;
    return amount === 0 ? [] : `${amount} ${amount === 1 ? unit.slice(0, -1) : unit}`;
  });
  return parts.join(' ');
}

function Code({ text }: { text: string }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: long code is scrolled with the keyboard
    <pre tabIndex={0}>{text.length > MAX_CODE_LENGTH ? `${text.slice(0, MAX_CODE_LENGTH)}…` : text}</pre>
  );
}

/** A secret that the extension made, such as a new key. The server has hidden those that the user entered. */
function Secret({ label, text }: { label: string; text: string }): JSX.Element {
  const [isShown, setShown] = useState(false);
  const action = isShown ? 'Hide' : 'Show';
  return (
    <span class="ds-lc-secret">
      <code>{isShown ? text : '••••••••'}</code>
      <Button small label={`${action} ${label}`} onClick={() => setShown(!isShown)}>
        {action}
      </Button>
    </span>
  );
}
