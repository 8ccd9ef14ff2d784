import { randomId } from '../../../../src/common/random-id.ts';
import { startSource } from '../../source.ts';
import { createSession, TOOLS } from './notes-server.mjs';

/** Serves the notes over Streamable HTTP at `/mcp`, and over the older HTTP with SSE at `/sse`. */
export async function startNotesServer({ token = undefined, tools = TOOLS } = {}) {
  const sessions = new Map();
  const toEvent = (message) => `event: message\ndata: ${JSON.stringify(message)}\n\n`;
  const EVENT_STREAM = { 'content-type': 'text/event-stream' };

  const source = await startSource(({ method, url, headers }, response) => {
    const { body } = source.requests.at(-1);
    if (token && headers.authorization !== `Bearer ${token}`) return response.writeHead(401).end();
    if (url === '/sse' && method === 'GET') {
      const id = randomId();
      sessions.set(`/messages/${id}`, { answer: createSession(tools), stream: response });
      return response.writeHead(200, EVENT_STREAM).write(`event: endpoint\ndata: /messages/${id}\n\n`);
    }
    if (sessions.has(url)) {
      const { answer, stream } = sessions.get(url);
      const reply = answer(JSON.parse(body));
      if (reply) stream.write(toEvent(reply));
      return response.writeHead(202).end();
    }
    if (url === '/page') return response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Hello');
    if (method === 'DELETE')
      return response.writeHead(sessions.delete(headers['mcp-session-id']) ? 200 : 404).end();
    if (url !== '/mcp' || method !== 'POST') return response.writeHead(405).end();
    const message = JSON.parse(body);
    const id = message.method === 'initialize' ? randomId() : headers['mcp-session-id'];
    if (message.method === 'initialize') sessions.set(id, { answer: createSession(tools) });
    if (!sessions.has(id)) return response.writeHead(404).end();
    const reply = sessions.get(id).answer(message);
    if (!reply) return response.writeHead(202).end();
    return response.writeHead(200, { ...EVENT_STREAM, 'mcp-session-id': id }).end(toEvent(reply));
  });
  return { ...source, sessions, url: `${source.origin}/mcp` };
}
