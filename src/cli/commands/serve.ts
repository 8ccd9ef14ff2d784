import { getSharedUrl } from '../../server/http/addresses.ts';
import { choosePort } from '../choose-port.ts';
import { closeOnSignal } from '../close-on-signal.ts';
import { print, printToStderr } from '../output.ts';
import { createRequestListener, DEFAULT_PORT, startServer } from '../server.ts';
import { readConfig, readHost, readLogLevel, readSwitch, type ServerFlags } from '../server-config.ts';
import { createSiteRoutes } from '../site-routes.ts';

interface ServeOptions extends ServerFlags {
  port?: number;
  catalog?: string;
  static?: boolean;
  open: boolean;
  ownerLink: boolean;
}

export function serve(options: ServeOptions): Promise<void> {
  return options.static || readSwitch('DESKSHOP_STATIC') ? serveFiles(options) : serveWithAccounts(options);
}

async function serveFiles(options: ServeOptions): Promise<void> {
  const routes = createSiteRoutes({ catalog: options.catalog, hasServer: false });
  const host = readHost(options);
  const { port, warning } = await choosePort(host, options.port ?? DEFAULT_PORT, {
    mayMove: options.port === undefined,
    allowsSecond: true,
  });
  const server = await startServer(routes, port, port, host);
  closeOnSignal(server.close);
  print(`Deskshop is at ${server.url}`);
  if (warning) printToStderr(warning);
}

async function serveWithAccounts(options: ServeOptions): Promise<void> {
  const serveFile = createRequestListener(createSiteRoutes({ catalog: options.catalog, hasServer: true }));
  const settings = readConfig(options);
  const logLevel = readLogLevel(options);
  const printsLink = options.ownerLink && !readSwitch('DESKSHOP_NO_OWNER_LINK');
  const opensBrowser = options.open && !readSwitch('DESKSHOP_NO_OPEN') && process.stdout.isTTY;
  // A proxy would go on sending to the usual port. The port is chosen first so that a second Deskshop, which may
  // be newer, does not migrate the database under the one that is running.
  const mayMove = options.port === undefined && !settings.publicUrl;
  // Someone who types the plain command again wants their desktop. A script, or other flags, want another server.
  const allowsSecond = !process.stdout.isTTY || !!(options.catalog || options.data);
  const { port, warning } = await choosePort(settings.host, options.port ?? DEFAULT_PORT, {
    mayMove,
    allowsSecond,
  });
  const [start, { createLinkCode }, { log, logFailure }, { startLog, logStrayErrors }] = await Promise.all([
    import('../../server/start.ts'),
    import('../../server/accounts/codes.ts'),
    import('../../server/log/log.ts'),
    import('../server-log.ts'),
  ]);
  startLog(logLevel, settings);
  const { url, context, ownerId, close } = await start.startServer({ ...settings, port }, { serveFile });
  closeOnSignal(close, { log, extraMs: settings.drainMs });

  // On a full disk the server can still be read from.
  const code =
    printsLink &&
    (await createLinkCode(context, ownerId).catch((error: unknown) =>
      logFailure('No sign-in link could be saved', error),
    ));
  const link = code && `${settings.publicUrl ?? url}#sign-in=${code}`;
  const sharedUrl = getSharedUrl(context.config);
  const lines = [
    `Deskshop is at ${url}`,
    link
      ? `Sign in as the owner with this link, which works once: ${link}`
      : 'For a code that signs you in as the owner, run "deskshop admin pair".',
    sharedUrl && `Other devices reach it at ${sharedUrl}`,
    `Its data is in ${settings.databaseUrl ? 'PostgreSQL' : settings.dataDir}`,
  ];
  print(lines.filter(Boolean).join('\n'));
  if (warning) printToStderr(warning);
  const database = settings.databaseUrl ? 'postgres' : 'sqlite';
  log.info(
    { version: DESKSHOP_VERSION, host: settings.host, port: context.config.port, database },
    'Started',
  );
  // An empty desktop that opened by itself would hide the warning.
  if (opensBrowser && !warning) await (await import('../open-page.ts')).openPage(link || url);
  logStrayErrors();
}
