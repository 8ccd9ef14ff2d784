import { percentDecode } from '../../bundle/paths.ts';
import { isOrigin, type Permission } from '../../bundle/permissions.ts';
import { BUNDLE_URL, type GuestMessage } from '../../sandbox/protocol.ts';
import type { Caller } from '../../services/types.ts';
import { getLogSource } from '../log.ts';
import type { RuntimeContext } from './runtime-context.ts';

type LoadFailure = Extract<GuestMessage, { type: 'blocked' | 'missing' | 'requestFailed' }>;

const MAX_PATH_LENGTH = 200;

/** Logs something that a bundle could not load. Of another site's URL only the origin is logged, because the rest may hold a secret. */
export function logLoadFailure(
  failure: LoadFailure,
  caller: Caller,
  { log, host }: RuntimeContext,
  onDenied: (permission: Permission) => void,
): void {
  const source = getLogSource(caller.manifest);
  const warn = (message: string): void => log.add({ source, kind: 'blocked', message });

  if (failure.type === 'missing') {
    const message = `The bundle has no file "${failure.path.slice(0, MAX_PATH_LENGTH)}".`;
    log.add({ source, kind: failure.isScript ? 'error' : 'blocked', code: 'missing_file', message });
    return;
  }
  const origin = URL.canParse(failure.url) ? new URL(failure.url).origin : '';
  if (failure.type === 'requestFailed') {
    // Any other request was blocked by the policy, which is logged by itself.
    if (!caller.has(`network:${origin}`) || !navigator.onLine) return;
    const message = `A request to ${origin} failed. Its server is unreachable, or does not send "Access-Control-Allow-Origin: *", which a sandbox needs (CORS).`;
    log.add({ source, kind: 'blocked', code: 'request_failed', message });
    const client = host.server?.client.peek();
    const hasServer = client?.user.peek() && /^sync/.test(client.status.peek().state);
    if (hasServer && failure.isCorsFetch && !caller.has('server-fetch')) onDenied('server-fetch');
  } else if (failure.url.startsWith(BUNDLE_URL)) {
    const path = percentDecode(failure.url.slice(BUNDLE_URL.length)).slice(0, MAX_PATH_LENGTH);
    warn(
      `The file "${path}" was blocked, because a sandbox cannot load it in that way. Try the URL from ctx.assetUrl, or a link.`,
    );
  } else if (/^(blob|data)\b/.test(failure.url)) {
    warn('A blob: or data: URL was blocked in an <iframe>, <object> or <embed>. Use an iframe with srcdoc.');
  } else if (isOrigin(origin) && `${origin}/` !== BUNDLE_URL) {
    warn(`A request to ${origin} was blocked.`);
    onDenied(`network:${origin}`);
  }
}
