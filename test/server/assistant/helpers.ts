import { onTestFinished, vi } from 'vitest';
import { startTestServer, type TestServerOptions } from '../harness.ts';
import { type PROVIDERS, startMockModel } from './mock-model.ts';

export { MODEL_KEY, PROVIDERS } from './mock-model.ts';

const WAIT = { timeout: 20_000, interval: 10 };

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

  /** Sends a message, and listens to its thread. */
  async function send(content: string, fields = {}) {
    const sent = await call('POST', '/chat', { content, ...fields });
    if (sent.status !== 201) throw new Error(sent.text);
    const { id, thread_id: threadId } = sent.body;
    const { messages } = await server.openSocket(`/stream?threadId=${threadId}&after=0`, {
      token: server.ownerToken,
    });
    const listEvents = () => messages.filter(({ turnId }) => turnId === id);
    const waitFor = (test) =>
      vi.waitFor(
        () => listEvents().findLast(test) ?? Promise.reject(new Error(JSON.stringify(messages))),
        WAIT,
      );
    return {
      prompt: sent.body,
      threadId,
      listEvents,
      waitFor,
      /** Returns the saved reply. */
      async finish() {
        await waitFor(({ type }) => type === 'finish' || type === 'stopped');
        return listEvents().at(-2).message;
      },
      /** Waits for a question, answers it, and returns the step as the user saw it. */
      async decide(approved: boolean) {
        const { tool } = await waitFor((event) => event.tool?.approval && !answered.has(event.tool.id));
        answered.add(tool.id);
        await call('POST', '/chat/answer', { threadId, stepId: tool.id, kind: 'approval', approved });
        return tool;
      },
    };
  }

  const answered = new Set();
  const chat = async (content: string, fields = {}) => (await send(content, fields)).finish();
  const find = async (type: string, name: string) =>
    (await call('GET', `/extensions?type=${type}`)).body.find((each) => each.name === name);

  /** Has the model call these tools in turn, and returns the message under way. */
  function useTools(...calls: [tool: string, input: unknown][]) {
    model.script('Use tools', [...calls.map(([tool, input]) => ({ tool, input })), 'Finished.']);
    return send('Use tools');
  }

  return { model, server, user, call, add, find, send, chat, useTools };
}
