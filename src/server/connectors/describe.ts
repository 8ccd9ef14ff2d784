import type { User } from '../../protocol/accounts.ts';
import type { ConnectorInfo, ConnectorSettings } from '../../protocol/connectors.ts';
import type { Config } from '../config.ts';
import { type ConnectorRow, readDescription, readSettings } from './stored.ts';

export const isAdministrator = ({ role }: User): boolean => role !== 'member';

/** Returns what the API says about a connector to this user. */
export async function describeConnector(
  config: Config,
  row: ConnectorRow,
  user: User,
): Promise<ConnectorInfo> {
  const { name, kind, slug, problem_json } = row;
  const { title, functions, views, events } = readDescription(row);
  const settings = isAdministrator(user) ? await readSettings(config, row).catch(() => undefined) : undefined;
  return {
    name,
    kind,
    title: title || name,
    slug,
    status: problem_json === null ? 'ok' : 'failing',
    problem: problem_json === null ? undefined : JSON.parse(problem_json),
    statusChangedAt: new Date(row.status_changed_at).toISOString(),
    location: settings && getLocation(settings),
    functions: functions
      .filter(({ visibility }) => visibility !== 'views')
      .map(({ name, title, description, parameters, effect }) => ({
        name,
        title,
        description,
        parameters,
        effect,
      })),
    views,
    events,
  };
}

/** A URL's query and a command's arguments are left out, because people put keys there. */
function getLocation(settings: ConnectorSettings): string | undefined {
  if (settings.kind === 'imperal') return settings.path;
  if (settings.url) return settings.url.replace(/[?#].*/s, '');
  return settings.kind === 'mcp' ? settings.command : undefined;
}
