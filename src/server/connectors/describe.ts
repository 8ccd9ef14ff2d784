import { DeskshopError } from '../../common/errors.ts';
import type { User } from '../../protocol/accounts.ts';
import type { ConnectorInfo, ConnectorSettings } from '../../protocol/connectors.ts';
import { isAdministrator } from '../accounts/users.ts';
import type { Config } from '../config.ts';
import { assertAllowed } from './kinds.ts';
import { type ConnectorRow, readDescription, readSettings } from './stored.ts';

/** Returns what the API says about a connector to this user. */
export async function describeConnector(
  config: Config,
  row: ConnectorRow,
  user: User,
): Promise<ConnectorInfo> {
  const { name, kind, slug, problem_json } = row;
  const { title, functions, views, events } = readDescription(row);
  let problem: string | undefined = problem_json === null ? undefined : JSON.parse(problem_json);
  let settings: ConnectorSettings | undefined;
  // These depend on how this node was started, so they are not stored.
  try {
    settings = await readSettings(config, row);
    assertAllowed(settings, config);
  } catch (error) {
    problem = error instanceof DeskshopError ? error.message : `The settings of ${name} cannot be read.`;
  }
  return {
    name,
    kind,
    title: title || name,
    slug,
    status: problem === undefined ? 'ok' : 'failing',
    problem,
    statusChangedAt: new Date(row.status_changed_at).toISOString(),
    location: settings && isAdministrator(user) ? getLocation(settings) : undefined,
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
