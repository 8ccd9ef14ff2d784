// What the extension's window may ask of the server.
import { MIB } from '../../../bundle/limits.ts';
import { DeskshopError } from '../../../common/errors.ts';
import { isRecord, type Json } from '../../../common/json.ts';
import type { CallParams, CallResult } from '../../../protocol/connectors.ts';
import type { Drawing } from '../../../protocol/imperal.ts';
import type { ConnectorHost } from '../connector.ts';
import { failure } from '../results.ts';
import { refreshPanels } from './events.ts';
import { findIcons } from './icons.ts';
import { readActionResult } from './results.ts';
import type { Session } from './scope.ts';
import { listSecrets, setSecret } from './secrets.ts';

const MAX_MEDIA_BYTES = 5 * MIB;

export async function toDrawing(ui: Json = null): Promise<Drawing> {
  return { ui, icons: await findIcons(ui) };
}

/** The SDK's own secrets panel raises if a secret is one that only the extension may set. This one stands in. */
async function drawSecrets(session: Session): Promise<CallResult> {
  const items = (await listSecrets(session)).map(({ name, description, isSet }) => ({
    id: name,
    title: name,
    subtitle: description,
    badge: { type: 'Badge', props: { label: isSet ? 'Set' : 'Not set', color: isSet ? 'green' : 'gray' } },
    on_click: { action: 'navigate', path: `/ext/${session.extension.appId}/secrets` },
  }));
  return { ok: true, data: await toDrawing({ type: 'List', props: { items } }) };
}

async function drawPanel(session: Session, { id, params }: CallParams): Promise<CallResult> {
  const outcome = await session.run({
    kind: 'panel',
    name: String(id),
    params: isRecord(params) ? params : {},
  });
  const { result, ui } = readActionResult(outcome);
  if (!result.ok)
    return id === 'secrets' && session.extension.secrets.length > 0 ? drawSecrets(session) : result;
  // The SDK wraps whatever a panel returns as `ui`, even an `ActionResult`.
  const inner = isRecord(ui) && 'status' in ui ? readActionResult({ value: ui }) : { result, ui };
  return inner.result.ok ? { ok: true, data: await toDrawing(inner.ui) } : inner.result;
}

/** The window's frame may reach no site, so pictures and sound come through the server, as `data:` URLs. */
async function loadMedia(host: ConnectorHost, url: string, signal: AbortSignal): Promise<string> {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
    throw new DeskshopError('invalid_arguments', 'That is not an http or https URL.');
  const { status, headers, body } = await host.send(
    { url, method: 'GET', headers: {} },
    { maxBytes: MAX_MEDIA_BYTES, signal },
  );
  const type = /^(image|audio|video)\/[\w.+-]+/.exec(headers['content-type'] ?? '')?.[0];
  if (status !== 200 || !type)
    throw new DeskshopError('request_failed', 'There is no picture, sound or video there.');
  return `data:${type};base64,${body.toString('base64')}`;
}

export async function serveView(
  host: ConnectorHost,
  session: Session,
  { method, params, signal }: { method: string; params: CallParams; signal: AbortSignal },
): Promise<CallResult> {
  if (method === 'panel') return drawPanel(session, params);
  try {
    if (method === 'media') return { ok: true, data: await loadMedia(host, String(params.url), signal) };
    if (method === 'setSecret' || method === 'deleteSecret') {
      if (method === 'deleteSecret') await session.secrets.delete(String(params.name));
      else await setSecret(session, 'user', String(params.name), String(params.value));
      refreshPanels(session);
    } else if (method !== 'listSecrets') return failure('not_found', `An Imperal window has no "${method}".`);
    return { ok: true, data: await listSecrets(session) };
  } catch (error) {
    // A missing picture or a refused secret says nothing about the extension's health.
    if (error instanceof DeskshopError) return failure(error.code, error.message);
    throw error;
  }
}
