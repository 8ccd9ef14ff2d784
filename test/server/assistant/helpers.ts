import { onTestFinished } from 'vitest';
import { startTestServer, type TestServerOptions } from '../harness.ts';
import { type PROVIDERS, startMockModel } from './mock-model.ts';

export { MODEL_KEY, PROVIDERS } from './mock-model.ts';

/** Starts a mock model and a server that uses it, until the test ends. `model.script` says what it answers. */
export async function startAssistant({
  provider,
  ...options
}: TestServerOptions & { provider?: (typeof PROVIDERS)[number] } = {}) {
  const model = await startMockModel(provider);
  onTestFinished(() => model.stop());
  const limits = { modelRetries: 0, ...options.limits };
  const server = await startTestServer({ model: model.settings, ...options, limits });
  const call = (method: string, path: string, body?: unknown) =>
    server.request(method, path, { token: server.ownerToken, body });
  const { user } = (await call('GET', '/account')).body;

  /** Adds an enabled extension to the owner's account. */
  async function add(type: string, name: string, definition: object, fields = {}) {
    const body = { type, name, description: `The ${name}.`, definition, enabled: true, ...fields };
    const reply = await call('POST', '/extensions', body);
    if (reply.status !== 201) throw new Error(reply.text);
    return reply.body;
  }

  return { model, server, user, call, add };
}
