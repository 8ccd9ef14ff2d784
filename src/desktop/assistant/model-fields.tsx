// The fields of Settings → Model, and how they are read.
import type { JSX } from 'preact';
import { DeskshopError } from '../../common/errors.ts';
import { completeWebAddress } from '../../forms/web-address.ts';
import type { ModelInput, ModelTier, Price } from '../../protocol/assistant-model.ts';
import { Labelled } from '../../ui/labelled.tsx';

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
  kind?: 'key' | 'number';
}

export function Input({ label, hint, kind, defaultValue, ...attributes }: InputProps): JSX.Element {
  const input = { ...attributes, defaultValue: String(defaultValue ?? '') };
  return (
    <Labelled label={label} hint={hint}>
      {(control) => {
        if (kind === 'key')
          return <input {...control} {...input} type="password" autoComplete="new-password" />;
        if (kind === 'number') return <input {...control} {...input} type="number" min={0} step="any" />;
        return <input {...control} {...input} autocapitalize="none" spellcheck={false} />;
      }}
    </Labelled>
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
      <Input label="Price in" name={`${name}-input`} kind="number" defaultValue={price?.input} />
      <Input label="Price out" name={`${name}-output`} kind="number" defaultValue={price?.output} />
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
    member_daily_tokens: read('member-limit') ? Number(read('member-limit')) : undefined,
  };
}
