import { expect } from 'vitest';
import { startTestServer, type TestServerOptions } from '../harness.ts';

export const COLORS = {
  bgPrimary: '#10201c',
  bgSecondary: '#19302a',
  textPrimary: '#eaf5f0',
  textSecondary: 'rgb(163 191 181)',
  accent: 'teal',
};

/** Starts a server, and returns ways to call it as its owner. */
export async function startExtensions(options?: TestServerOptions) {
  const server = await startTestServer(options);
  const send = (method, path, body?) => server.request(method, path, { token: server.ownerToken, body });
  const read = async (path) => (await send('GET', path)).body;
  const post = (type, name, definition = {}, fields = {}) =>
    send('POST', '/extensions', { type, name, description: `A ${type}.`, definition, ...fields });
  async function create(...args: Parameters<typeof post>) {
    const { status, body, text } = await post(...args);
    expect(status, text).toBe(201);
    return body;
  }
  const findBuiltIn = async (name) =>
    (await read('/extensions?source=built-in')).find((each) => each.name === name);
  const putFile = (path, content) =>
    send('PUT', `/filesystem/file?path=${encodeURIComponent(path)}`, { content });
  return { server, send, read, post, create, findBuiltIn, putFile };
}

export const toRefusal = ({ status, body }) => [status, body.error];
