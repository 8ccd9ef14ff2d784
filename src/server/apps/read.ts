import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { ServerContext } from '../context.ts';
import { findExtension } from '../extensions/read.ts';
import { apiError } from '../http/errors.ts';

export interface AppRequest {
  caller: { user: { id: string } };
  params: { appName: string };
}

export async function requireApp(
  context: ServerContext,
  { caller, params }: AppRequest,
): Promise<ExtensionOf<'app'>> {
  const name = params.appName;
  const app = await findExtension(context, caller.user.id, 'app', name);
  if (app) return app;
  throw apiError('not_found', 'app not found', `There is no app named "${name}".`, { fields: { name } });
}
