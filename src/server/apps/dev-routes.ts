import * as z from 'zod';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import type { User } from '../../protocol/accounts.ts';
import { type DevServerStatus, devServerSchema } from '../../protocol/apps.ts';
import { hasDevServer } from '../../protocol/extension-bundle.ts';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import { isAdministrator } from '../accounts/users.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { apiError } from '../http/errors.ts';
import { getDevServers, startDevServer, stopOnAllNodes } from './dev-servers.ts';
import { getProjectDir } from './project.ts';
import { type AppRequest, requireApp } from './read.ts';

export function addDevServerRoutes(api: Api, context: ServerContext): void {
  function describe({ id, name, definition: { subtype } }: ExtensionOf<'app'>, user: User): DevServerStatus {
    const { status = 'stopped', port, program, log = [] } = getDevServers(context).get(id) ?? {};
    const isRunning = status === 'running';
    return {
      status,
      port: (isRunning && port) || null,
      pid: (isRunning && program?.pid) || null,
      subtype,
      ...(isAdministrator(user) &&
        hasDevServer(subtype) && { path: getProjectDir(context, user.id, name), log }),
    };
  }

  async function requireViteApp(request: AppRequest): Promise<ExtensionOf<'app'>> {
    const app = await requireApp(context, request);
    const { subtype } = app.definition;
    if (hasDevServer(subtype)) return app;
    const message = 'Only interactive and fullstack apps have a dev server.';
    throw apiError('invalid_arguments', `${subtype} apps do not use a dev server`, message);
  }

  function assertMayStart(app: ExtensionOf<'app'>, user: User): void {
    const refuse = (reason: string): DeskshopError =>
      new DeskshopError('forbidden', `A dev server runs the app's code with the server's rights. ${reason}`);
    if (!isAdministrator(user)) throw refuse('Only an administrator may start one.');
    if (!context.config.allowsPrograms)
      throw refuse('To allow that, start the server with --allow-programs.');
    if (app.source === 'agent' && !app.enabled)
      throw refuse('An agent made this one, so read its files and enable it first.');
  }

  api.route(
    {
      method: 'get',
      path: '/apps/{appName}/status',
      summary: "Read the state of an app's dev server",
      access: 'user',
      response: devServerSchema,
    },
    async (request) => describe(await requireApp(context, request), request.caller.user),
  );

  for (const verb of ['start', 'restart'] as const) {
    api.route(
      {
        method: 'post',
        path: `/apps/{appName}/${verb}`,
        summary:
          "Start an app's dev server, in place of any that runs. It needs an administrator and --allow-programs",
        access: 'user',
        response: devServerSchema,
      },
      async (request) => {
        const { user } = request.caller;
        const app = await requireViteApp(request);
        assertMayStart(app, user);
        await startDevServer(context, user.id, app).catch((error: unknown) => {
          const text = `Failed to ${verb}: ${errorMessage(error)}`;
          throw apiError('internal_error', text, text);
        });
        return describe(app, user);
      },
    );
  }

  api.route(
    {
      method: 'post',
      path: '/apps/{appName}/stop',
      summary: "Stop an app's dev server",
      access: 'user',
      response: z.object({ status: z.literal('stopped') }),
    },
    async (request) => {
      stopOnAllNodes(context, (await requireViteApp(request)).id);
      return { status: 'stopped' as const };
    },
  );
}
