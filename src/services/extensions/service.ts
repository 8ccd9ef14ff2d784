import { fromBase64, toBase64 } from '../../common/bytes.ts';
import { DeskshopError } from '../../common/errors.ts';
import { findExtensionId, getBundlePath } from '../../protocol/extension-bundle.ts';
import type { Extension } from '../../protocol/extensions.ts';
import { getConnection } from '../helpers/server-connection.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { type ExtensionsContract, methods, type WidgetState } from './contract.ts';

interface ExtensionsService extends Service<typeof methods> {
  /** Takes the account's extensions, and sends each card its value. */
  update(extensions: readonly Extension[], onButton: (widget: Extension) => Promise<void>): void;
}

export default function createExtensionsService(host: ServiceHost): ExtensionsService {
  let known: readonly Extension[] = [];
  let pressButton: ((widget: Extension) => Promise<void>) | undefined;

  /** The installer recorded where the bundle came from. Its files, or a backup, could claim any extension. */
  function findId({ slug, manifest }: Caller): string | undefined {
    const { catalog, publisher } = host.runnable.peek().find((each) => each.manifest.slug === slug) ?? {};
    const id =
      manifest.format === 'extension' && publisher === 'unsigned' ? findExtensionId(catalog) : undefined;
    return id && catalog === host.server?.client.peek()?.getUrl(getBundlePath(id)) ? id : undefined;
  }

  /** A card has no code of its own, so only the user can press its button. */
  function findWidget(caller: Caller): Extension | undefined {
    const id = caller.manifest.type === 'widget' ? findId(caller) : undefined;
    return known.find((each) => each.id === id);
  }

  const getState = (caller: Caller): WidgetState | null =>
    (findWidget(caller)?.state as WidgetState | undefined) ?? null;
  const unavailable = (): DeskshopError =>
    new DeskshopError(
      'not_available',
      'This needs the server that its extension is on. Sign in, and check your connection.',
    );

  return {
    methods,
    update(extensions, onButton) {
      known = extensions;
      pressButton = onButton;
      for (const caller of host.callers.peek()) {
        const state = getState(caller);
        if (state) caller.channel<ExtensionsContract>('extensions').send('state', state);
      }
    },
    handlers: {
      getState,
      pressButton(caller) {
        const widget = findWidget(caller);
        if (!widget || !pressButton) throw unavailable();
        return pressButton(widget);
      },
      async requestDevServer(caller, { method, path, type, body }) {
        const connection = await getConnection(host);
        const id = findId(caller);
        if (!connection || !id) throw unavailable();
        // The request carries the user's cookie, so `..` must not lead it to another route.
        const prefix = connection.getUrl(`/apps/${id}/dev/`);
        const { href } = new URL(prefix + path.slice(1));
        if (!href.startsWith(prefix))
          throw new DeskshopError('invalid_arguments', 'The path leaves the app.');
        const headers = type ? { 'Content-Type': type } : undefined;
        const response = await fetch(href, {
          method,
          headers,
          body: body ? fromBase64(body) : undefined,
          signal: caller.signal,
        }).catch(() => {
          throw unavailable();
        });
        return {
          status: response.status,
          type: response.headers.get('Content-Type') ?? '',
          body: toBase64(new Uint8Array(await response.arrayBuffer())),
        };
      },
    },
  };
}
