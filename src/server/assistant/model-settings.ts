// The server's one connection to a language model. Its key leaves this file only in a request to that model.
import { DeskshopError } from '../../common/errors.ts';
import type { User } from '../../protocol/accounts.ts';
import {
  MODEL_TIERS,
  type ModelInput,
  type ModelSettings,
  type ModelStatus,
  type Price,
} from '../../protocol/assistant-model.ts';
import { isAdministrator } from '../accounts/users.ts';
import type { ServerContext } from '../context.ts';
import { decrypt, encrypt, loadKey } from '../credentials/encryption.ts';
import { validationError } from '../http/body.ts';
import { apiError } from '../http/errors.ts';

/** Anthropic's list prices, as its pricing page gave them in 2026. They apply only at its own address. */
const LIST_PRICES = new Map<string, Price>([
  ['claude-haiku-4-5', { input: 1, output: 5 }],
  ['claude-sonnet-4-5', { input: 3, output: 15 }],
  ['claude-sonnet-4-6', { input: 3, output: 15 }],
  ['claude-opus-4-5', { input: 5, output: 25 }],
  ['claude-opus-4-6', { input: 5, output: 25 }],
]);

/** Providers put a version in the path, and people leave it out or paste a whole route. */
export function getBaseUrl({ url }: Pick<ModelSettings, 'url'>): string {
  const { origin, pathname } = new URL(url);
  const path = pathname.replace(/(\/chat\/completions|\/messages)?\/?$/, '');
  return origin + (/\/v\d/.test(path) ? path : `${path}/v1`);
}

const getBinding = (settings: ModelSettings): string => `model ${getBaseUrl(settings)}`;

async function readStored({
  db,
}: ServerContext): Promise<{ settings: ModelSettings; encrypted: string | null } | undefined> {
  const row = await db.selectFrom('model_settings').selectAll().executeTakeFirst();
  return row && { settings: JSON.parse(row.settings_json) as ModelSettings, encrypted: row.encrypted_key };
}

export async function readSettings(context: ServerContext): Promise<ModelSettings | undefined> {
  if (!context.config.model) return (await readStored(context))?.settings;
  const { key: _key, ...settings } = context.config.model;
  return settings;
}

export async function readStatus(context: ServerContext, user: User): Promise<ModelStatus> {
  const settings = await readSettings(context);
  const model = settings?.model ?? null;
  if (!isAdministrator(user)) return { model };
  const fixed = context.config.model;
  const has_key = Boolean(fixed ? fixed.key : (await readStored(context))?.encrypted);
  return { model, settings, has_key, is_fixed: fixed !== undefined };
}

/** Returns the settings with their key, or throws if there is no model. */
export async function requireConnection(context: ServerContext): Promise<ModelInput> {
  const settings = await readSettings(context);
  if (settings) return context.config.model ?? addSavedKey(context, settings);
  const message = 'No language model is connected. An administrator can connect one in Settings → Model.';
  throw apiError('setup_required', 'no model is set', message, { status: 501 });
}

/** Fills in the saved key, which is only ever sent to the address that it was entered for. */
export async function addSavedKey(context: ServerContext, input: ModelInput): Promise<ModelInput> {
  const stored = input.key === undefined ? await readStored(context) : undefined;
  if (!stored?.encrypted) return input;
  if (getBinding(stored.settings) !== getBinding(input)) {
    const message = 'Enter the key again, or remove it, because the address has changed';
    throw validationError('The model cannot be used.', [{ path: ['key'], message }]);
  }
  const key = decrypt(await loadKey(context.config), stored.encrypted, getBinding(input));
  if (key !== undefined) return { ...input, key };
  const message =
    "The model's key cannot be read with the server's key. An administrator has to enter it again.";
  throw new DeskshopError('credential_unavailable', message);
}

/** Without `input`, it disconnects the model. */
export async function saveSettings(context: ServerContext, input?: ModelInput): Promise<void> {
  const { db, config } = context;
  if (config.model)
    throw new DeskshopError(
      'conflict',
      "The server's DESKSHOP_MODEL variables set the model. Change it there.",
    );
  if (!input) return void (await db.deleteFrom('model_settings').execute());
  const { key, ...settings } = await addSavedKey(context, input);
  const encrypted_key = key ? encrypt(await loadKey(config), key, getBinding(settings)) : null;
  const fields = { settings_json: JSON.stringify(settings), encrypted_key };
  await db
    .insertInto('model_settings')
    .values({ id: 'model', ...fields })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(fields))
    .execute();
}

/** Turns a tier or a name into a model. Members get only those that an administrator has named. */
export function pickModel(settings: ModelSettings, user: User, wanted = ''): string {
  const { provider, model, tiers, prices } = settings;
  if (!wanted) return model;
  const named = [...new Set([model, ...Object.values(tiers), ...Object.keys(prices)])];
  if (named.includes(wanted)) return wanted;
  const mayPickAny = isAdministrator(user) && /^[!-~]+$/.test(wanted);
  // Daemion's scripts name Claude's models, which stand for their tiers where they cannot be had.
  const meansTier = wanted.startsWith('claude-') && !(mayPickAny && provider === 'anthropic');
  const tier = MODEL_TIERS.find((each) => (meansTier ? wanted.includes(each) : wanted === each));
  if (tier) return tiers[tier] ?? model;
  if (mayPickAny) return wanted;
  const choices = [...MODEL_TIERS, ...named].join(', ');
  throw new DeskshopError(
    'invalid_arguments',
    `This server has no model "${wanted}". Use one of ${choices}.`,
  );
}

export function findPrice({ url, prices }: ModelSettings, model: string): Price | undefined {
  if (Object.hasOwn(prices, model)) return prices[model];
  return new URL(url).host === 'api.anthropic.com'
    ? LIST_PRICES.get(model.replace(/-\d{8}$/, ''))
    : undefined;
}
