// Turns what the user has typed or pressed into what the agent is given.
import { DeskshopError } from '../../common/errors.ts';
import type { ChatRequest } from '../../protocol/assistant.ts';
import type { Turn } from '../../protocol/threads.ts';
import type { ServerContext } from '../context.ts';
import { listEnabled } from '../extensions/read.ts';
import { toTurn } from '../threads/threads.ts';
import { findAgent } from './agents.ts';
import { markAsData } from './data.ts';

interface Expansion {
  prompt: string;
  /** The agent that the message or its command names. */
  agent?: string;
}

const INVOCATION = /^([/@!#])([a-z0-9-]+)(?:\s+|$)(.*)$/is;
const MAX_PROMPT_LENGTH = 1_000_000;

/** Puts `value` in place of `{key}`, or else after the handler. */
function fillHandler(handler: string, key: string, value: string, label: string): string {
  const parts = handler.split(`{${key}}`);
  if (handler.length + (parts.length - 1) * value.length > MAX_PROMPT_LENGTH)
    throw new DeskshopError(
      'too_large',
      `With this text filled in, the handler has over ${MAX_PROMPT_LENGTH} characters. Shorten either.`,
    );
  if (parts.length > 1) return parts.join(value);
  return value ? `${handler}\n\n${label}: ${value}` : handler;
}

/** Text that names no enabled command and no agent is an ordinary message. */
async function expandText(
  context: ServerContext,
  userId: string,
  text: string,
  agent?: string,
): Promise<Expansion> {
  const [, prefix, typed = '', rest = ''] = INVOCATION.exec(text) ?? [];
  if (!prefix) return { prompt: text, agent };
  const name = typed.toLowerCase();
  const command = (await listEnabled(context, userId, 'command')).find(
    (each) => each.name === name && (each.definition.prefix ?? '/') === prefix,
  );
  if (command) {
    const { args = '', prompt = '', handler = prompt, agent_id } = command.definition;
    if (!rest && /^[^\s?[]+(\s|$)/.test(args))
      throw new DeskshopError(
        'invalid_arguments',
        `This command needs more. Type: ${prefix}${name} <${args}>`,
      );
    const label = args ? `Arguments (${args})` : 'Arguments';
    return { prompt: fillHandler(handler, 'args', rest, label), agent: agent ?? agent_id };
  }
  const isMention = prefix === '@' && !agent && (await findAgent(context, userId, name));
  return isMention ? expandText(context, userId, rest || text, name) : { prompt: text, agent };
}

async function requireTurn({ db }: ServerContext, user_id: string, id: string): Promise<Turn> {
  const query = db.selectFrom('turns').selectAll();
  const row =
    /^\w+$/.test(id) && (await query.where((where) => where.and({ user_id, id })).executeTakeFirst());
  if (row) return toTurn(row);
  throw new DeskshopError('not_found', 'There is no turn with this id. Its thread may have been deleted.');
}

export async function expandMessage(
  context: ServerContext,
  userId: string,
  { content, action, retryTurnId }: ChatRequest,
): Promise<Expansion> {
  if (retryTurnId) {
    const turn = await requireTurn(context, userId, retryTurnId);
    // Any other turn may hold fetched text, which must not reach the model as the user's words.
    if (turn.role !== 'user' && turn.role !== 'system')
      throw new DeskshopError('invalid_arguments', 'retryTurnId has to name a prompt, and not a reply.');
    return { prompt: turn.expanded ?? turn.content };
  }
  if (!action) return expandText(context, userId, content);
  const handler = (await listEnabled(context, userId, 'action')).find(({ name }) => name === action.name)
    ?.definition.handler;
  if (!handler)
    throw new DeskshopError('not_found', `There is no enabled action "${action.name}" with a handler.`);
  const turn = await requireTurn(context, userId, action.turnId);
  return { prompt: fillHandler(handler, 'content', markAsData(turn.content), 'The turn') };
}
