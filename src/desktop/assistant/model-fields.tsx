// The fields of Settings → Model, and how they are read.
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { DeskshopError } from '../../common/errors.ts';
import { completeWebAddress } from '../../forms/web-address.ts';
import type { ModelInput, ModelTier, Price } from '../../protocol/assistant-model.ts';

export const TIERS: Record<ModelTier, string> = {
  haiku: 'Haiku (small)',
  sonnet: 'Sonnet (medium)',
  opus: 'Opus (large)',
};

interface InputProps {
  label: string;
  name: string;
  defaultValue?: string | number;
  hint?: string;
  placeholder?: string;
  required?: boolean;
  kind?: 'key' | 'price';
}

export function Input({ label, hint, kind, defaultValue, ...attributes }: InputProps): JSX.Element {
  const id = useId();
  const input = {
    ...attributes,
    id,
    class: 'ds-field',
    defaultValue: String(defaultValue ?? ''),
    'aria-describedby': hint && `${id}-hint`,
  };
  return (
    <div class="ds-account-field">
      <label for={id}>{label}</label>
      {kind === 'key' && <input {...input} type="password" autoComplete="new-password" />}
      {kind === 'price' && <input {...input} type="number" min={0} step="any" />}
      {!kind && <input {...input} autoComplete="off" autocapitalize="none" spellcheck={false} />}
      {hint && <p id={`${id}-hint`}>{hint}</p>}
    </div>
  );
}

export function ModelRow({
  name,
  label,
  model,
  price,
}: {
  name: string;
  label: string;
  model?: string;
  price?: Price;
}): JSX.Element {
  return (
    <fieldset class="ds-model-row" aria-label={`Name and prices: ${name === 'model' ? 'default' : name}`}>
      <Input label={label} name={name} defaultValue={model} required={name === 'model'} />
      <Input label="Price in" name={`${name}-input`} kind="price" defaultValue={price?.input} />
      <Input label="Price out" name={`${name}-output`} kind="price" defaultValue={price?.output} />
    </fieldset>
  );
}

export function readForm(form: HTMLFormElement, savedPrices: ModelInput['prices'] = {}): ModelInput {
  const data = new FormData(form);
  const read = (name: string): string => String(data.get(name) ?? '').trim();
  const tiers = Object.keys(TIERS).filter(read);
  const rows = [...tiers, 'model'];
  const prices = new Map(Object.entries(savedPrices).filter(([model]) => !rows.map(read).includes(model)));
  for (const row of rows) {
    const [input, output] = [read(`${row}-input`), read(`${row}-output`)];
    if (input && output) prices.set(read(row), { input: Number(input), output: Number(output) });
    else if (input || output)
      throw new DeskshopError('invalid_arguments', `Give both prices of ${read(row)}, or neither.`);
  }
  return {
    provider: read('provider') as ModelInput['provider'],
    url: completeWebAddress(read('url')),
    model: read('model'),
    key: read('key') || (read('no-key') ? '' : undefined),
    tiers: Object.fromEntries(tiers.map((tier) => [tier, read(tier)])),
    prices: Object.fromEntries(prices),
  };
}
