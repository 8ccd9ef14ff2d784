// What it takes to call every route with real values. The walks of the API share it.
import JSZip from 'jszip';
import { randomId } from '../../src/common/random-id.ts';
import type { startNotesServer } from './connectors/mcp/http-server.ts';

/** Calls the API with a token, and returns the status and the parsed body. */
type Call = (
  method: string,
  path: string,
  options: { token: string; body?: unknown; rawBody?: Uint8Array },
) => Promise<{ status: number; body: unknown; text: string }>;

export interface Operation {
  method: string;
  path: string;
  access: string;
  isSocket: boolean;
  hasBody: boolean;
}

export function listOperations(document): Operation[] {
  return Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      method: method.toUpperCase(),
      path,
      access: operation['x-access'],
      isSocket: '101' in operation.responses,
      hasBody: 'requestBody' in operation,
    })),
  );
}

/**
 * Gives an administrator one of everything. It returns a real value for each path parameter, and the `secrets`
 * that nobody else may be shown. A route with a new parameter needs a line here.
 */
export async function fillAccount(
  call: Call,
  token: string,
  remote: Awaited<ReturnType<typeof startNotesServer>>,
) {
  const secret = `private-${randomId()}`;
  async function send(method, path, body?) {
    const reply = await call(
      method,
      path,
      body instanceof Uint8Array ? { token, rawBody: body } : { token, body },
    );
    if (reply.status >= 300) throw new Error(`${method} ${path} failed: ${reply.text}`);
    return reply.body;
  }
  const { user } = await send('GET', '/account');
  const [device] = (await send('GET', '/devices')).devices;
  await send('PATCH', `/devices/${device.id}`, { name: secret });
  const hash = 'a'.repeat(64);
  await send('PUT', `/streams/${user.id}/files/${hash}`, secret);
  const common = { version: 1, baseRevision: 0 };
  const changes = [
    { ...common, key: 'card/first', text: JSON.stringify({ widgetId: 'odd/note', number: 1, order: 0 }) },
    {
      ...common,
      key: 'data/note/first/text',
      text: JSON.stringify(secret),
      losers: [{ text: JSON.stringify(`${secret} before`), isRemote: false, notify: true }],
    },
  ];
  await send('POST', `/streams/${user.id}/sync`, { cursor: null, push: { id: 'first', changes } });
  const bundle = new JSZip()
    .file(
      'manifest.json',
      JSON.stringify({ type: 'widget', slug: 'offered', name: 'Offered', version: '1.0.0' }),
    )
    .file('widget.js', "window.desktopModeWidgets['odd/offered'] = () => {};");
  const zip = await bundle.generateAsync({ type: 'uint8array' });
  await send('POST', '/offers', zip);
  const { id: memberId } =
    (await send('GET', '/users')).users.find(({ id, role }) => role === 'owner' && id !== user.id) ??
    (await send('POST', '/users', { name: 'invited', password: randomId() }));
  const installed = { hash: 'c'.repeat(64), version: '1.0.0', grants: {} };
  await send('PUT', `/streams/${user.id}/files/${installed.hash}?id=odd/offered`, zip);
  const sharedCard = [
    { ...common, key: 'install/offered', text: JSON.stringify(installed) },
    { ...common, key: 'card/shared', text: JSON.stringify({ widgetId: 'odd/offered', number: 1, order: 1 }) },
  ];
  await send('POST', `/streams/${user.id}/sync`, {
    cursor: null,
    push: { id: 'second', changes: sharedCard },
  });
  const credential = {
    bundle: { slug: 'note', publisher: 'hash:a' },
    origins: ['https://example.org'],
    label: secret,
    secret,
  };
  await send('POST', '/allowed-origins', { origin: remote.origin });
  const connector = { name: 'notes', kind: 'mcp', url: remote.url, token: secret };
  if ((await call('GET', '/connectors/notes', { token })).status === 404)
    await send('POST', '/connectors', connector);
  await send('POST', '/connectors/notes/call', { function: 'add_note', params: { text: secret } });
  const job = { type: 'job', name: 'private', description: secret, definition: { prompt: secret } };
  const { id: extensionId } = await send('POST', '/extensions', job);
  await send('PUT', `/extensions/${extensionId}/file?path=prompt.md`, { content: secret });
  const hook = {
    type: 'job',
    name: 'hook',
    description: secret,
    definition: { trigger: { type: 'webhook' } },
  };
  const { id: webhookJobId } = await send('POST', '/extensions', hook);
  await send('POST', '/extensions', { ...job, type: 'agent', definition: {}, enabled: true });
  await send('PUT', '/agents/private/soul', { content: secret });
  for (const name of ['today', 'today/nested', 'old'])
    await send('PUT', `/filesystem/file?path=autoresearch/proposals/private/${name}.md`, { content: secret });
  await send('POST', '/proposals/private/old/reject');
  await send('POST', '/extensions', { ...job, type: 'app', definition: { subtype: 'interactive' } });
  const params = {
    proposalAgent: 'private',
    proposalDate: 'today',
    proposalName: 'nested',
    experimentId: (await send('GET', '/autoresearch/experiments'))[0].id,
    appName: 'private',
    devPath: 'index.html',
    widgetOrAppId: (await send('POST', '/extensions', { ...job, type: 'widget' })).id,
    jobName: 'hook',
    webhookJobId,
    // The job is disabled, so its address starts nothing.
    webhookSecret: (await send('GET', '/jobs/hook/webhook')).url.split('/').at(-1),
    agentName: 'private',
    threadId: (await send('POST', '/threads', { agent_id: 'private', title: secret })).id,
    projectId: (await send('POST', '/projects', { name: secret, path: '~/private' })).id,
    extensionId,
    artifactId: (
      await send('POST', '/extensions', { ...job, type: 'artifact', definition: { content: secret } })
    ).id,
    connectorName: 'notes',
    itemId: (await send('POST', '/social/posts', { text: secret, audience: 'friends' })).id,
    personId: (await send('GET', '/social/people?query=owner')).items[0]?.id ?? user.id,
    // A real one needs an open socket, so `social/delivery.test.ts` checks whose it is.
    connectionId: 'closed',
    shareId: (await send('POST', '/shares', { cardId: 'shared', userId: memberId, role: 'read' })).id,
    memberId,
    connectorUrl: remote.url,
    credentialId: (await send('POST', '/credentials', credential)).id,
    offerSlug: 'offered',
    offerFile: 'bundle.wp',
    hash,
    slug: 'note',
    key: 'text',
    entryId: (await send('GET', '/conflicts')).entries[0].id,
    userId: user.id,
    streamId: user.id,
    deviceId: device.id,
    tokenId: (await send('POST', '/tokens', { name: secret })).id,
    invitationId: (await send('POST', '/invitations')).id,
  };
  return {
    params,
    secrets: [secret, params.deviceId, params.tokenId, params.entryId, params.credentialId, extensionId],
  };
}

/** The operations that name something which every user may have. */
export const SHARED = [
  'GET /offers/{offerSlug}/{offerFile}',
  'GET /social/people/{personId}',
  'POST /social/conversations/{personId}/read',
  ...['PUT', 'DELETE'].flatMap((method) =>
    ['following', 'blocks'].map((list) => `${method} /social/${list}/{personId}`),
  ),
  ...['', '/activity', '/records'].map((route) => `GET /connectors/{connectorName}${route}`),
  ...['/call', '/view'].map((route) => `POST /connectors/{connectorName}${route}`),
];

/** What an app's owner is told, past the check of whose it is, on a server that starts no programs. */
export const APP_REFUSALS = /--allow-programs|No running dev server|Origin not in allowlist/;

/** Bodies that pass validation, so that a refusal can only come from a check of the caller. */
const getBodies = ({ connectorUrl }) => ({
  'PUT /connectors/{connectorName}': { name: 'notes', kind: 'mcp', url: connectorUrl },
  'POST /connectors/{connectorName}/call': { function: 'show_notes', params: { title: 'Mine' } },
  'POST /connectors/{connectorName}/view': { method: 'resources/list' },
  'POST /streams/{streamId}/sync': { cursor: null },
  'POST /streams/{streamId}/claims': { names: ['b'.repeat(64)], durationMs: 1000 },
  'PUT /extensions/{extensionId}/file': { content: 'Changed' },
  'PUT /agents/{agentName}/soul': { content: 'Changed' },
  'POST /threads/{threadId}/turns': { role: 'user', content: 'Added' },
  'PUT /proposals/{proposalAgent}/{proposalDate}': { content: 'Changed' },
  'PUT /proposals/{proposalAgent}/{proposalDate}/{proposalName}': { content: 'Changed' },
  'POST /social/items/{itemId}/reactions': { emoji: '👍', isOn: true },
  'POST /social/conversations/{personId}/read': { position: 1 },
  'PUT /social/connections/{connectionId}': { rooms: [] },
  'PATCH /shares/{shareId}/members/{memberId}': { role: 'edit' },
  'PATCH /devices/{deviceId}': { name: 'Renamed' },
  'PATCH /users/{userId}': { role: 'member' },
});

const QUERIES = {
  '/apps/{appName}/proxy': '?url=https://example.org/',
  '/extensions/{extensionId}/file': '?path=prompt.md',
};

/** Returns the path and body with which an operation reaches what `fillAccount` made. */
export function fillRequest({ method, path, hasBody }: Operation, params) {
  const filled = path.replace(/\{(\w+)\}/g, (_match, name) => {
    if (!params[name]) throw new Error(`fillAccount has no real value for {${name}} in ${path}. Add one.`);
    return encodeURIComponent(params[name]);
  });
  return {
    path: filled + (QUERIES[path] ?? ''),
    body: hasBody ? (getBodies(params)[`${method} ${path}`] ?? {}) : undefined,
  };
}
