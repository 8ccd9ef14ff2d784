import { DeskshopError } from '../common/errors.ts';
import { MODEL_TIERS, type ModelInput, modelInputSchema, type Price } from '../protocol/assistant-model.ts';

const ANTHROPIC_DEFAULTS = { url: 'https://api.anthropic.com', model: 'claude-sonnet-4-6' };

/** Reads the `DESKSHOP_MODEL` variables. An empty one counts as unset. */
export function readModelConfig(env: NodeJS.ProcessEnv): ModelInput | undefined {
  const read = (name: string): string | undefined => env[toVariable(name)]?.trim() || undefined;
  if (!['provider', 'url', 'key', 'model'].some(read)) return undefined;
  const provider = read('provider');
  const defaults = provider === 'anthropic' ? ANTHROPIC_DEFAULTS : undefined;
  const model = read('model') ?? defaults?.model;
  const memberTokens = read('member_daily_tokens');
  const { data, error } = modelInputSchema.safeParse({
    provider,
    url: read('url') ?? defaults?.url,
    model,
    key: read('key'),
    tiers: Object.fromEntries(MODEL_TIERS.filter(read).map((tier) => [tier, read(tier)])),
    prices: parsePrices(read('prices') ?? '', model ?? ''),
    member_daily_tokens: memberTokens && Number(memberTokens),
  });
  if (data) return data;
  const { path = [], message } = error.issues[0] ?? {};
  const name = String(path[0] === 'tiers' ? path[1] : path[0]);
  const problem =
    name === 'provider' ? 'Use anthropic or openai-compatible' : read(name) ? message : 'Set it too';
  throw new DeskshopError(
    'invalid_arguments',
    `${toVariable(name)} is ${read(name) ? 'not valid' : 'missing'}. ${problem}.`,
  );
}

function toVariable(name: string): string {
  return name === 'model' ? 'DESKSHOP_MODEL' : `DESKSHOP_MODEL_${name.toUpperCase()}`;
}

function parsePrices(text: string, defaultModel: string): Record<string, Price> {
  const entries = (text.match(/[^\s,]+/g) ?? []).map((entry) => {
    const [, model = defaultModel, input, output] = /^(?:(.+)=)?([\d.]+)\/([\d.]+)$/.exec(entry) ?? [];
    if (input) return [model, { input: Number(input), output: Number(output) }];
    const form = 'Give dollars for a million tokens in and out, as in 3/15 or small=1/5,large=5/25.';
    throw new DeskshopError('invalid_arguments', `DESKSHOP_MODEL_PRICES has "${entry}". ${form}`);
  });
  return Object.fromEntries(entries);
}
