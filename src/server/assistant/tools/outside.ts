// The tools that act outside the records: jobs, integrations, connectors' functions and widgets' commands.
import * as z from 'zod';
import { DeskshopError } from '../../../common/errors.ts';
import { isRecord, tryParseJson } from '../../../common/json.ts';
import { callFunction } from '../../connectors/calls.ts';
import { getRunningConnectors } from '../../connectors/running.ts';
import { type ConnectorRow, readDescription, requireConnector } from '../../connectors/stored.ts';
import { listEnabled } from '../../extensions/read.ts';
import { runJobForAgent } from '../../jobs/control.ts';
import { hashText } from '../../sync/keys.ts';
import { fromColumn } from '../../sync/rows.ts';
import { untilAborted } from '../../until-aborted.ts';
import { requestIntegration, requireIntegration } from '../integrations.ts';
import { requireRecord } from './read-records.ts';
import { defineTool, type Tool, type ToolScope } from './tool.ts';

const integrationSchema = z.object({
  name: z.string(),
  method: z.enum(['GET', 'POST', 'PUT', 'PATCH', 'DELETE']).default('GET'),
  path: z.string().max(4000).default('').describe('What follows its endpoint, with any query'),
  body: z.unknown().optional(),
});

export function createJobTool(scope: ToolScope): Tool {
  const description =
    'Starts a job that the user has enabled. It runs in the background, so there is no result yet.';
  return defineTool('run_job', description, z.object({ name: z.string() }), async ({ name }, step) => {
    step.show({ title: `Run the job “${name}”` });
    // A disabled job is refused below, so there is nothing to ask.
    if ((await requireRecord(scope, { type: 'job', name })).enabled)
      await step.confirm(`Run the job “${name}” now?`);
    return runJobForAgent(scope.context, scope.user.id, name);
  });
}

export async function listIntegrationTools({ context, user }: ToolScope): Promise<Tool[]> {
  const integrations = await listEnabled(context, user.id, 'integration');
  if (!integrations.some(({ definition }) => definition.endpoint)) return [];
  const description = "Sends a request to an integration's endpoint. The server adds its credential.";
  return [
    defineTool(
      'call_integration',
      description,
      integrationSchema,
      async ({ name, method, path, body }, step) => {
        step.show({ title: `Call the integration “${name}”` });
        await requireIntegration(context, user.id, name);
        if (method !== 'GET') await step.confirm(`Send a ${method} request to the integration “${name}”?`);
        const request = { method, path, body: method === 'GET' ? undefined : body, signal: step.signal };
        const { status, text } = await requestIntegration(context, user.id, name, request);
        return `Status ${status}\n${text}`;
      },
    ),
  ];
}

/** True if the user has installed a connector's bundle, and has not withdrawn its grant. */
async function isGranted({ context, user }: ToolScope, { name, slug }: ConnectorRow): Promise<boolean> {
  const row = await context.db
    .selectFrom('records')
    .select('text_json')
    .where((where) => where.and({ stream_id: user.id, key_hash: hashText(`install/${slug}`) }))
    .executeTakeFirst();
  const install = tryParseJson(fromColumn(row?.text_json ?? null) ?? undefined);
  return isRecord(install) && isRecord(install.grants) && `connector:${name}` in install.grants;
}

export async function listConnectorTools(scope: ToolScope): Promise<Tool[]> {
  const { context, user } = scope;
  const tools: Tool[] = [];
  for (const row of await context.db.selectFrom('connectors').selectAll().orderBy('slug').execute()) {
    if (!(await isGranted(scope, row))) continue;
    const { title, functions } = readDescription(row);
    for (const called of functions.filter(({ visibility }) => visibility !== 'views')) {
      const label = `${title || row.name}: ${called.title || called.name}`;
      tools.push({
        name: `${row.name}__${called.name}`,
        description: `${label}. ${called.description}`,
        parameters: Object(called.parameters),
        async run(params, step) {
          step.show({ title: label });
          const isDestructive = called.effect === 'destructive';
          if (isDestructive) await step.confirm(`Run “${label}”? It may delete or overwrite data.`);
          const instance = getRunningConnectors(context).instances.get(
            await requireConnector(context.db, row.name),
          );
          // The connector may have become destructive since it was listed.
          const request = { function: called.name, params, needsConfirmation: !isDestructive };
          const result = await untilAborted(
            callFunction(context, await instance, user, request),
            step.signal,
          );
          if (!result.ok) throw new DeskshopError('request_failed', result.error.message);
          return result.summary ? { summary: result.summary, data: result.data } : result.data;
        },
      });
    }
  }
  return tools;
}

export function listCommandTools({ browser }: ToolScope): Tool[] {
  if (!browser) return [];
  return browser.commands.map(({ id, title, parameters }) => ({
    name: `widget__${id.replace('/', '__')}`,
    description: `Runs a widget's command on the desktop. ${title}`,
    parameters,
    async run(_input, step) {
      step.show({ title });
      await step.confirm(`Run “${title}”?`);
      return step.runInBrowser({ id: browser.id, command: id });
    },
  }));
}
