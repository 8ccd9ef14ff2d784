// The Vite dev servers that run on this node. They have the server's rights, like a connector that is a program.
import { stripVTControlCharacters } from 'node:util';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import type { DevServerStatus } from '../../protocol/apps.ts';
import type { Extension } from '../../protocol/extensions.ts';
import { type Program, startProgram } from '../connectors/program.ts';
import type { ServerContext } from '../context.ts';
import { addDesktopChange } from '../extensions/desktop-changes.ts';
import { apiError } from '../http/errors.ts';
import { logFailure } from '../log/log.ts';
import { oncePerServer } from '../once-per-server.ts';
import { announce } from '../threads/announce.ts';
import { copyProject, getProjectDir } from './project.ts';
import { DEV_HOST, FIRST_PORT, getViteCommand, isChangeLine, LAST_PORT, readPort } from './vite.ts';

const STOPS_TOPIC = 'dev-server-stops';
const START_TIMEOUT_MS = 30_000;
const MAX_LOG_LINES = 30;
/** Vite logs a line for each file of a save. */
const CHANGE_DELAY_MS = 200;

interface DevServer {
  app: Pick<Extension, 'id' | 'name' | 'enabled'>;
  userId: string;
  status: DevServerStatus['status'];
  port?: number;
  program?: Program;
  log: string[];
}

/** By the app's id. One that has crashed stays, so that its status says so. */
export const getDevServers = oncePerServer((context) => {
  const servers = new Map<string, DevServer>();
  onAbort(context.signal, () => {
    for (const id of [...servers.keys()]) stopDevServer(context, id);
  });
  context.broker.subscribe<string>(STOPS_TOPIC, (id) => stopDevServer(context, id));
  return servers;
});

export function stopDevServer(context: ServerContext, appId: string): void {
  const server = getDevServers(context).get(appId);
  if (!server) return;
  getDevServers(context).delete(appId);
  server.status = 'stopped';
  server.program?.stop();
}

/** It may have been started through any node. */
export function stopOnAllNodes({ broker }: ServerContext, appId: string): void {
  broker.publish(STOPS_TOPIC, appId);
}

export function requireDevServer(context: ServerContext, app: Pick<Extension, 'id' | 'name'>): string {
  const server = getDevServers(context).get(app.id);
  if (server?.status === 'running') return `http://${DEV_HOST}:${server.port}`;
  const message = `The dev server of "${app.name}" is not running. Start it on the app's page in the Shop.`;
  throw apiError('not_found', `No running dev server for ${app.name}`, message);
}

async function announceChange(context: ServerContext, { app: { id }, userId }: DevServer): Promise<void> {
  await addDesktopChange(context.db, { id, user_id: userId, type: 'app' });
  announce(context, userId, { type: 'desktop-changes' });
}

/** Stops the app's last dev server, and resolves once a new one is ready. */
export async function startDevServer(
  context: ServerContext,
  userId: string,
  app: DevServer['app'],
): Promise<DevServer> {
  const servers = getDevServers(context);
  stopOnAllNodes(context, app.id);
  const server: DevServer = { app, userId, status: 'starting', log: [] };
  servers.set(app.id, server);
  try {
    await copyProject(context, userId, app.name);
    await runVite(context, server);
  } catch (error) {
    if (server.status === 'starting') server.status = 'crashed';
    server.program?.stop();
    throw new DeskshopError('not_available', [errorMessage(error), ...server.log.slice(0, 3)].join(' '));
  }
  await announceChange(context, server);
  return server;
}

function runVite(context: ServerContext, server: DevServer): Promise<void> {
  const cwd = getProjectDir(context, server.userId, server.app.name);
  let changeTimer: ReturnType<typeof setTimeout> | undefined;
  return new Promise((resolve, reject) => {
    if (server.status !== 'starting') throw new Error('It was stopped.');
    const timer = setTimeout(
      () => reject(new Error(`Vite was not ready after ${START_TIMEOUT_MS / 1000} s.`)),
      START_TIMEOUT_MS,
    );

    function onLog(text: string): void {
      const line = stripVTControlCharacters(text).trim();
      if (line) server.log = [...server.log, line].slice(-MAX_LOG_LINES);
      const port = readPort(line);
      if (port && port > LAST_PORT)
        reject(new Error(`Every port from ${FIRST_PORT} to ${LAST_PORT} is in use.`));
      else if (port && (server.status === 'starting' || server.status === 'running')) {
        Object.assign(server, { status: 'running', port });
        clearTimeout(timer);
        resolve();
      }
      if (!isChangeLine(line)) return;
      clearTimeout(changeTimer);
      changeTimer = setTimeout(
        () =>
          announceChange(context, server).catch((error: unknown) =>
            logFailure("An app's change cannot be announced", error),
          ),
        CHANGE_DELAY_MS,
      );
    }

    function onExit(reason: DeskshopError): void {
      clearTimeout(timer);
      clearTimeout(changeTimer);
      if (server.status === 'running') {
        server.status = 'crashed';
        server.log.push(reason.message);
      }
      reject(
        reason.code === 'not_found'
          ? new Error(`Vite is not installed. Run "npm install vite" in ${cwd}.`)
          : reason,
      );
    }

    server.program = startProgram({
      ...getViteCommand(cwd),
      cwd,
      env: { NO_COLOR: '1' },
      onLog,
      onExit,
      onMessage() {},
    });
  });
}
