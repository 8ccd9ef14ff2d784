import { MODEL_TIERS } from '../../protocol/assistant-model.ts';
import { DEFAULT_AGENT } from '../../protocol/default-agent.ts';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { ServerContext } from '../context.ts';
import { findExtension } from '../extensions/read.ts';
import { apiError } from '../http/errors.ts';

export interface Agent {
  /** What turns and the usage log call it: the name of its record, or of a tier. */
  name: string;
  record: ExtensionOf<'agent'>;
  model?: string;
}

/** Finds an agent by name or id. A tier with no record of that name is the default agent on that tier. */
export async function findAgent(
  context: ServerContext,
  userId: string,
  nameOrId: string,
): Promise<Agent | undefined> {
  const record = await findExtension(context, userId, 'agent', nameOrId);
  if (record) return { name: record.name, record, model: record.definition.model };
  const tier = MODEL_TIERS.find((each) => each === nameOrId);
  const fallback = tier && (await findExtension(context, userId, 'agent', DEFAULT_AGENT));
  return fallback && { name: tier, record: fallback, model: tier };
}

/** Returns an agent that may answer. */
export async function requireAgent(
  context: ServerContext,
  userId: string,
  agent_id: string = DEFAULT_AGENT,
): Promise<Agent> {
  const agent = await findAgent(context, userId, agent_id);
  if (agent?.record.enabled) return agent;
  const [shortText, message] = agent
    ? ['agent is disabled', `The agent "${agent.name}" is disabled. Enable it, or pick another.`]
    : ['agent not found', `There is no agent "${agent_id}".`];
  throw apiError('invalid_arguments', shortText, message, { fields: { agent_id } });
}
