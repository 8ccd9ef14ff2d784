// A small MCP server. Run as a program, it speaks over stdio.
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const APP = `<!doctype html><body><p id="count"></p><p id="theme"></p><p id="error"></p>
<button id="add">Add</button><button id="clear">Clear</button><button id="private">Private</button><script>
const replies = new Map();
const send = (message) => parent.postMessage({ jsonrpc: '2.0', ...message }, '*');
const ask = (method, params) => new Promise((resolve) => send({ id: replies.set(replies.size + 1, resolve).size, method, params }));
const show = (id, text) => { document.getElementById(id).textContent = text; };
const showResult = ({ structuredContent: { title, notes } }) => show('count', title + ': ' + notes.length);
let input;
onmessage = ({ data }) => {
  if (data.method === 'ui/notifications/tool-input') input = data.params.arguments;
  else if (data.method === 'ui/notifications/tool-result') showResult(data.params);
  else if (data.method === 'ui/notifications/host-context-changed') show('theme', data.params.theme);
  else if (data.method) send({ id: data.id, result: {} });
  else replies.get(data.id)(data);
};
const calls = { add: ['add_quietly', {}], clear: ['delete_notes', {}], private: ['whoami', {}] };
for (const [id, [name, args]] of Object.entries(calls)) document.getElementById(id).onclick = async () => {
  const { error } = await ask('tools/call', { name, arguments: args });
  show('error', error?.message ?? '');
  showResult((await ask('tools/call', { name: 'show_notes', arguments: input })).result);
};
ask('ui/initialize', {}).then(() => send({ method: 'ui/notifications/initialized' }));
</script>`;

const object = (properties = {}, required = []) => ({ type: 'object', properties, required });
const text = (value) => ({ content: [{ type: 'text', text: value }] });
const CSP = {
  connectDomains: ['https://api.example.com', 'https://*.example.org'],
  resourceDomains: ['cdn.example.com'],
};

export const TOOLS = [
  {
    name: 'show_notes',
    inputSchema: object({ title: { type: 'string' } }, ['title']),
    annotations: { readOnlyHint: true },
    _meta: { ui: { resourceUri: 'ui://notes/app' } },
  },
  {
    name: 'add_note',
    inputSchema: object({ text: { type: 'string' }, tags: { type: 'array', items: { type: 'string' } } }, [
      'text',
    ]),
  },
  { name: 'add_quietly', inputSchema: object(), _meta: { ui: { visibility: ['app'] } } },
  { name: 'whoami', inputSchema: object(), _meta: { ui: { visibility: ['model'] } } },
  { name: 'delete_notes', inputSchema: object() },
  { name: 'replace', inputSchema: object(), annotations: { readOnlyHint: false } },
  {
    name: 'misbehave',
    inputSchema: object({ how: { type: 'string' } }),
    _meta: { ui: { resourceUri: 'ui://notes/missing' } },
  },
];

/** Returns a function that answers the requests of one session. It returns nothing for a notification. */
export function createSession(tools = TOOLS) {
  let notes = [];
  const calls = {
    show_notes: ({ title }) => ({ ...text('Shown'), structuredContent: { title, notes } }),
    add_note: (note) => text(`Note ${notes.push(note)}`),
    add_quietly: () => text(`Note ${notes.push({ text: 'quiet' })}`),
    whoami: (_, meta) => ({
      content: [],
      structuredContent: { user: meta['deskshop/user'], pid: process.pid, env: process.env },
    }),
    delete_notes() {
      notes = [];
      return text('Deleted');
    },
    misbehave({ how }) {
      if (how === 'exit') process.exit(3);
      if (how === 'garble') return { content: 'not a list' };
      if (how === 'fail') return { ...text('No luck.'), isError: true };
      throw { code: -32602, message: 'Say how.' };
    },
  };
  const methods = {
    initialize: ({ protocolVersion }) => ({
      protocolVersion,
      capabilities: { tools: { listChanged: true }, resources: {} },
      serverInfo: { name: 'notes', title: '<b>Notes</b>', version: '1.0.0' },
    }),
    ping: () => ({}),
    'tools/list': () => ({ tools }),
    'tools/call': ({ name, arguments: args, _meta }) => calls[name](args, _meta),
    'resources/read'({ uri }) {
      if (uri !== 'ui://notes/app') throw { code: -32002, message: 'No such resource.' };
      const blob = Buffer.from(APP).toString('base64');
      return {
        contents: [{ uri, mimeType: 'text/html;profile=mcp-app', blob, _meta: { ui: { csp: CSP } } }],
      };
    },
  };
  return ({ id, method, params }) => {
    if (id === undefined) return undefined;
    try {
      if (!methods[method]) throw { code: -32601, message: 'No such method.' };
      return { jsonrpc: '2.0', id, result: methods[method](params) };
    } catch (error) {
      return { jsonrpc: '2.0', id, error };
    }
  };
}

export const PATH = fileURLToPath(import.meta.url);

if (process.argv[1] === PATH) {
  const answer = createSession();
  console.log('Starting with', process.env.NOTES_KEY);
  for await (const line of createInterface({ input: process.stdin })) {
    const reply = answer(JSON.parse(line));
    if (reply) console.log(JSON.stringify(reply));
  }
}
