import { onTestFinished } from 'vitest';
import { startTestServer } from './harness.ts';
import { startSource } from './source.ts';

export const BUNDLE = { slug: 'reader', publisher: 'key:first' };

/** Opens a loopback site until the test ends. */
export async function openSource(handler) {
  const source = await startSource(handler);
  onTestFinished(source.stop);
  return source;
}

/** Starts a server that may reach these sources. `get` calls its `/fetch`, and returns the reply or the error. */
export async function startFetching(sources, options = {}) {
  const server = await startTestServer({ allowedOrigins: sources.map(({ origin }) => origin), ...options });
  const call = (method, path, body?, token = server.ownerToken) =>
    server.request(method, path, { token, body });
  async function get(url, { token = undefined, headers = {}, ...fields } = {}) {
    const request = { url, bundle: BUNDLE, headers: Object.entries(headers), ...fields };
    const { body, text } = await call('POST', '/fetch', request, token);
    if (!body.ok) return { ...body.error, raw: text };
    const { reply } = body;
    const content = Buffer.from(reply.body, 'base64').toString();
    return { ...reply, headers: Object.fromEntries(reply.headers), text: content, raw: text };
  }
  return { server, call, get };
}
