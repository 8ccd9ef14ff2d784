import { findUser, isAdministrator, ROLES_TOPIC } from '../accounts/users.ts';
import type { ServerContext } from '../context.ts';
import { addDesktopChange } from '../extensions/desktop-changes.ts';
import { findExtension } from '../extensions/read.ts';
import { EXTENSIONS_TOPIC, type ExtensionChange } from '../extensions/write.ts';
import { FILES_TOPIC, type FileChange } from '../files/files.ts';
import { logFailure } from '../log/log.ts';
import { announce } from '../threads/announce.ts';
import { getDevServers, stopDevServer } from './dev-servers.ts';
import { copyProject } from './project.ts';

/** Passes a changed file on to the desktop and to Vite, and stops the dev server of an app that is disabled or gone. */
export function followChanges(context: ServerContext): void {
  const servers = getDevServers(context);
  let copying = Promise.resolve();

  async function onExtensionChange({ userId, id }: ExtensionChange): Promise<void> {
    if (!servers.has(id)) return;
    const app = await findExtension(context, userId, 'app', id);
    const server = servers.get(id);
    if (!server) return;
    if (app?.name !== server.app.name || (server.app.enabled && !app.enabled)) stopDevServer(context, id);
    else server.app = app;
  }

  async function onFileChange({ userId, path }: FileChange): Promise<void> {
    const [folder, name = ''] = path.split('/');
    const type = folder === 'apps' ? 'app' : folder === 'widgets' && 'widget';
    if (!type) return;
    const extension = await findExtension(context, userId, type, name);
    // Vite runs its config file, so the files of a disabled app, which an agent may write, are not copied.
    if (!extension?.enabled) return;
    const { id } = extension;
    if (servers.get(id)?.status === 'running') {
      copying = copying
        .then(() => copyProject(context, userId, name))
        .catch((error: unknown) => logFailure("An app's files cannot be copied", error));
      return;
    }
    await addDesktopChange(context.db, { id, user_id: userId, type });
    announce(context, userId, { type: 'desktop-changes' });
  }

  /** Whoever can write a running app's files can run code on the server. */
  async function onRoleChange(): Promise<void> {
    for (const [id, { userId }] of [...servers]) {
      const user = await findUser(context.db, userId);
      if (!user || !isAdministrator(user)) stopDevServer(context, id);
    }
  }

  context.broker.subscribe(ROLES_TOPIC, onRoleChange, onRoleChange);
  context.broker.subscribe(EXTENSIONS_TOPIC, onExtensionChange);
  context.broker.subscribe(FILES_TOPIC, onFileChange);
}
