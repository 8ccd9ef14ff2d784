import * as z from 'zod';
import { agentSummarySchema } from '../../protocol/assistant.ts';
import { DEFAULT_AGENT } from '../../protocol/default-agent.ts';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { ServerContext } from '../context.ts';
import { getFolder } from '../extensions/config-files.ts';
import { listExtensions } from '../extensions/read.ts';
import { readText, writeFile } from '../files/files.ts';
import type { Api } from '../http/api.ts';
import { apiError } from '../http/errors.ts';
import { findAgent } from './agents.ts';
import { OK, okSchema } from './chat-routes.ts';

const MAX_SOUL_BYTES = 100 * 1024;

export function addAgentRoutes(api: Api, context: ServerContext): void {
  api.route(
    {
      method: 'get',
      path: '/agents',
      summary: 'List the agents',
      access: 'user',
      response: z.array(agentSummarySchema),
    },
    async ({ caller }) => {
      const agents = (await listExtensions(context, caller.user.id, {
        type: 'agent',
      })) as ExtensionOf<'agent'>[];
      return agents
        .reverse()
        .map(({ id, name, description, enabled, definition: { title = name, model = null } }) => ({
          id,
          name,
          title,
          description,
          model,
          enabled,
        }));
    },
  );

  async function findSoul(
    userId: string,
    { agentName = DEFAULT_AGENT }: { agentName?: string },
  ): Promise<string> {
    const agent = await findAgent(context, userId, agentName);
    // A tier has no folder, and writing to the default agent's instead would be a surprise.
    if (agent && agent.name === agent.record.name) return `${getFolder(agent.record)}/soul.md`;
    throw apiError('not_found', 'agent not found', `There is no agent "${agentName}".`);
  }

  for (const [path, whose] of [
    ['/soul', "the default agent's"],
    ['/agents/{agentName}/soul', "an agent's"],
  ] as const) {
    const soul = { path, access: 'user' } as const;
    api.route(
      {
        ...soul,
        method: 'get',
        summary: `Read ${whose} soul.md`,
        response: z.object({ content: z.string() }),
      },
      async ({ caller: { user }, params }) => ({
        content: (await readText(context.db, user.id, await findSoul(user.id, params))) ?? '',
      }),
    );
    api.route(
      {
        ...soul,
        method: 'put',
        summary: `Write ${whose} soul.md, which is a part of its prompt`,
        body: z.object({ content: z.unknown().optional() }),
        maxBodyBytes: context.config.limits.extensionBytes,
        response: okSchema,
      },
      async ({ caller: { user }, params, body: { content } }) => {
        const file = await findSoul(user.id, params);
        if (typeof content !== 'string')
          throw apiError('invalid_arguments', 'content must be a string', 'Send the text as content.');
        if (Buffer.byteLength(content) > MAX_SOUL_BYTES)
          throw apiError(
            'too_large',
            'soul content too large (max 100KB)',
            'A soul may have 100 KB. Shorten it.',
          );
        await writeFile(context, user.id, file, content);
        return OK;
      },
    );
  }
}
