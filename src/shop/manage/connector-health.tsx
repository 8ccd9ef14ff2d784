import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import type { ConnectorActivity, ConnectorInfo, ConnectorList } from '../../protocol/connectors.ts';
import createConnectorsService, { type ConnectorsService } from '../../services/connectors/service.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { formatAge } from '../../ui/format.ts';
import { saveFile } from '../../ui/save-file.ts';
import { joinDetails } from '../labels.ts';
import { runAction, type Shop } from '../shop.ts';

const SHOWN_CALLS = 5;

type Health = ConnectorInfo & ConnectorActivity;

async function readHealth({ read }: ConnectorsService): Promise<Health[]> {
  const { connectors } = await read<ConnectorList>('/connectors');
  const all = await Promise.all(
    connectors.map(async (each) => ({
      ...each,
      ...(await read<ConnectorActivity>(`/connectors/${each.name}/activity`)),
    })),
  );
  const rank = ({ status, calls }: Health): number => (status === 'failing' ? 2 : Math.min(calls.length, 1));
  return all.sort((a, b) => rank(b) - rank(a));
}

/** Shows each of the server's connectors, with this user's recent calls. */
export function ConnectorHealth({ shop }: { shop: Shop }): JSX.Element {
  const service = shop.registry.getService(createConnectorsService);
  const [health, setHealth] = useState<Health[] | string>([]);
  useEffect(() => {
    readHealth(service).then(setHealth, (error: unknown) => setHealth(errorMessage(error)));
  }, []);
  if (typeof health === 'string')
    return <Note tone="warning">The connectors cannot be listed. {health}</Note>;

  async function saveRecords({ name, slug }: Health): Promise<void> {
    const records = await service.read(`/connectors/${name}/records`);
    saveFile(new Blob([JSON.stringify(records, null, 2)], { type: 'application/json' }), slug, 'json');
  }

  return (
    <>
      {health.map((connector) => (
        <section
          key={connector.name}
          class="ds-shop-panel ds-shop-connector"
          aria-label={`Connector ${connector.title}`}
        >
          <header>
            <h3>{connector.title}</h3>
            <p class="ds-shop-small-print">
              <b data-status={connector.status}>{connector.status === 'ok' ? 'Working' : 'Failing'}</b>
              {` · Connector · ${connector.status === 'ok' ? 'Came up' : 'First failed'} ${formatAge(Date.parse(connector.statusChangedAt))}`}
            </p>
            <Button
              small
              icon="download"
              label={`Save my records in ${connector.title}`}
              onClick={() => runAction(shop, 'The records were not saved', () => saveRecords(connector))}
            >
              My records
            </Button>
          </header>
          {connector.problem && <Note tone="danger">{connector.problem}</Note>}
          <Calls calls={connector.calls.slice(0, SHOWN_CALLS)} />
          {connector.calls.length > SHOWN_CALLS && (
            <details>
              <summary>Earlier calls</summary>
              <Calls calls={connector.calls.slice(SHOWN_CALLS)} />
            </details>
          )}
          {connector.log.length > 0 && (
            <details>
              <summary>Log</summary>
              <div class="ds-shop-log">
                <pre>{connector.log.join('\n')}</pre>
              </div>
            </details>
          )}
        </section>
      ))}
    </>
  );
}

function Calls({ calls }: Pick<ConnectorActivity, 'calls'>): JSX.Element {
  if (calls.length === 0) return <p class="ds-shop-small-print">You have made no calls.</p>;
  return (
    <ol class="ds-shop-log">
      {calls.map(({ name, startedAt, durationMs, error }, index) => (
        <li key={index}>
          <b data-kind={error ? 'error' : 'ok'}>{error ? 'Failed' : 'OK'}</b>
          <p>{error ? `${name}: ${error}` : name}</p>
          <span class="ds-shop-small-print">
            {joinDetails(`${durationMs} ms`, formatAge(Date.parse(startedAt)))}
          </span>
        </li>
      ))}
    </ol>
  );
}
