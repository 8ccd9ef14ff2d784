// Where a job gets its data with no model.

import { DeskshopError } from '../../common/errors.ts';
import { unwrapResult } from '../../protocol/call-result.ts';
import type { JobDefinition } from '../../protocol/jobs.ts';
import { requestIntegration, requireIntegration } from '../assistant/integrations.ts';
import { callFunction } from '../connectors/calls.ts';
import { getRunningConnectors } from '../connectors/running.ts';
import { requireConnector } from '../connectors/stored.ts';
import { sendOutbound } from '../outbound/send.ts';
import { untilAborted } from '../until-aborted.ts';
import { parseBody } from './parse-body.ts';
import type { ActiveRun } from './start.ts';
import type { Step } from './steps.ts';

type Source<Key extends keyof JobDefinition> = NonNullable<JobDefinition[Key]>;

export async function findSource(run: ActiveRun): Promise<Step<unknown> | undefined> {
  const { fetch, connector, integration } = run.job.definition;
  if (connector) return callConnector(run, connector);
  if (integration) return callIntegration(run, integration);
  return fetch && fetchAddress(run, fetch);
}

function assertSuccess(who: string, status: number): void {
  if (status < 200 || status >= 300)
    throw new DeskshopError('request_failed', `${who} answered with status ${status}.`);
}

function fetchAddress(
  { context, reply: { signal } }: ActiveRun,
  { url, method = 'GET', headers = {}, body }: Source<'fetch'>,
): Step<unknown> {
  // Only the host is shown, because an address often has a key in it.
  const { host, href } = new URL(url);
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  const type = typeof body === 'string' ? 'text/plain; charset=utf-8' : 'application/json';
  const request = {
    url: href,
    method,
    headers: {
      ...(text !== undefined && { 'content-type': type }),
      ...Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
    },
    body: text === undefined ? undefined : Buffer.from(text),
  };
  return {
    name: 'fetch',
    title: method === 'GET' ? `Fetch ${host}` : `Send a ${method} request to ${host}`,
    isReadOnly: method === 'GET',
    async run() {
      const reply = await sendOutbound(context, request, { signal });
      assertSuccess(host, reply.status);
      return parseBody(reply.body, reply.headers['content-type'], context.config.limits);
    },
  };
}

async function callIntegration(
  { context, user, reply: { signal } }: ActiveRun,
  { name, path = '', method = 'GET', body }: Source<'integration'>,
): Promise<Step<unknown>> {
  await requireIntegration(context, user.id, name);
  return {
    name: 'integration',
    title: `Send a ${method} request to the integration "${name}"`,
    isReadOnly: method === 'GET',
    async run() {
      const reply = await requestIntegration(context, user.id, name, { method, path, body, signal });
      assertSuccess(`The integration "${name}"`, reply.status);
      // The text has been decoded already, so its charset no longer applies.
      return parseBody(Buffer.from(reply.text), reply.contentType.split(';')[0], context.config.limits);
    },
  };
}

async function callConnector(
  { context, user, reply: { signal } }: ActiveRun,
  { name, function: called, params = {}, allow_destructive }: Source<'connector'>,
): Promise<Step<unknown>> {
  const instance = getRunningConnectors(context).instances.get(await requireConnector(context.db, name));
  const effect = instance.description?.functions.find((each) => each.name === called)?.effect;
  if (!effect) throw new DeskshopError('not_found', `${name} has no function "${called}".`);
  if (effect === 'destructive' && !allow_destructive)
    throw new DeskshopError(
      'confirmation_required',
      `"${called}" is destructive, and a job cannot ask first. To allow it, set allow_destructive in its connector.`,
    );
  return {
    name: 'connector',
    title: `Call "${called}" of ${name}`,
    isReadOnly: effect === 'read',
    run: () =>
      untilAborted(callFunction(context, instance, user, { function: called, params }), signal).then(
        unwrapResult,
      ),
  };
}
