import type { JSX } from 'preact';
import type { DevServerStatus } from '../../protocol/apps.ts';
import { getBundlePath, hasDevServer } from '../../protocol/extension-bundle.ts';
import { findInstalled, installExtension, showExtension } from '../../sync/extension-bundles.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { closeShop, runAction } from '../shop.ts';
import type { DetailProps } from './types.ts';

/** The server waits half a minute for Vite. */
const START_TIMEOUT_MS = 40_000;
const STATUS_LABELS = { running: 'Running', stopped: 'Stopped', crashed: 'Crashed', starting: 'Starting…' };

/** What a widget's or app's page says about its place on the desktop. */
export function BundleDetail(props: DetailProps): JSX.Element {
  const { shop, client, extension } = props;
  const { id, type, name, enabled, definition } = extension;
  const host = { ...shop, client };
  const isInstalled = findInstalled(host, id) !== undefined;
  const show = (): Promise<void> =>
    runAction(shop, `${name} is not on the desktop`, async () => {
      const record = await installExtension(host, extension, { mayAsk: true });
      if (!record) return;
      showExtension(host, record, true);
      closeShop(shop);
    });
  return (
    <>
      {enabled && (
        <div class="ds-shop-buttons">
          <Button variant="primary" onClick={show}>
            {!isInstalled ? 'Add to desktop' : type === 'app' ? 'Open' : 'Show on desktop'}
          </Button>
          {type === 'widget' && (
            <a class="ds-button ds-extension-download" href={client.getUrl(getBundlePath(id))} download>
              Download .wp
            </a>
          )}
        </div>
      )}
      {type === 'app' && hasDevServer(definition.subtype) && <DevServer {...props} />}
    </>
  );
}

function DevServer({ client, extension }: DetailProps): JSX.Element {
  const path = `/apps/${extension.id}`;
  const server = useResource(() => client.request<DevServerStatus>('GET', `${path}/status`), [extension]);
  const action = useAction();
  const send = (verb: string) => (): Promise<void> =>
    action.run(() =>
      client
        .request('POST', `${path}/${verb}`, undefined, undefined, START_TIMEOUT_MS)
        .finally(server.reload),
    );
  const { status = 'stopped', port, path: folder, log = [] } = server.value ?? {};
  const isRunning = status === 'running';
  if (client.user.value?.role === 'member')
    return (
      <Note>
        This kind of app needs a dev server, which only an administrator has. One of the kind html needs none.
      </Note>
    );
  return (
    <section class="ds-shop-panel ds-extension-dev-server" aria-label="Dev server">
      <header>
        <h3>Dev server</h3>
        <Button small disabled={action.isBusy} onClick={send(isRunning ? 'restart' : 'start')}>
          {isRunning ? 'Restart' : 'Start'}
        </Button>
        <Button small disabled={action.isBusy || !isRunning} onClick={send('stop')}>
          Stop
        </Button>
      </header>
      <LoadStatus resource={server} />
      {server.value && (
        <p role="status">
          {action.isBusy ? 'Working…' : STATUS_LABELS[status] + (port ? ` on port ${port}` : '')}
          {folder && ` · ${folder}`}
        </p>
      )}
      {action.problem ??
        (!isRunning && (
          <Note tone="warning">
            Vite is not sandboxed. It runs this app’s config and plugins with the server’s rights, so they can
            read everyone’s data.
          </Note>
        ))}
      {log.length > 0 && (
        <details>
          <summary>Log</summary>
          <pre>{log.join('\n')}</pre>
        </details>
      )}
    </section>
  );
}
