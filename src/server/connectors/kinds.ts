import { DeskshopError } from '../../common/errors.ts';
import type { ConnectorKind, ConnectorSettings } from '../../protocol/connectors.ts';
import type { Config } from '../config.ts';
import type { Connector, ConnectorHost, CreateConnector } from './connector.ts';

/** Each kind's code loads when its first connector is used. */
export const KINDS: { [Kind in ConnectorKind]: () => Promise<{ default: CreateConnector<Kind> }> } = {
  imperal: () => import('./imperal/connector.ts'),
  limacharlie: () => import('./limacharlie/connector.ts'),
  mcp: () => import('./mcp/connector.ts'),
};

export function assertAllowed(settings: ConnectorSettings, config: Config): void {
  if (('url' in settings && settings.url) || config.allowsPrograms) return;
  throw new DeskshopError(
    'forbidden',
    `${settings.name} is a program, which would run with the server's rights. To allow that, start the server with --allow-programs.`,
  );
}

export async function createConnector(settings: ConnectorSettings, host: ConnectorHost): Promise<Connector> {
  assertAllowed(settings, host.config);
  const create = (await KINDS[settings.kind]()).default as CreateConnector<ConnectorKind>;
  return create(settings, host);
}
