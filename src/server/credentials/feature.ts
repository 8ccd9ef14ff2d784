import { credentialListSchema, credentialSchema, newCredentialSchema } from '../../protocol/fetch.ts';
import { finishBeforeClose } from '../background.ts';
import type { Feature } from '../feature.ts';
import { compareKeysWithNodes } from './compare-keys.ts';
import { deleteCredential, listCredentials, saveCredential } from './credentials.ts';
import { MIGRATIONS } from './tables.ts';

/** Keeps the secrets that bundles may send but not read. No route returns one. */
export const credentials: Feature = {
  name: 'credentials',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    const { db, config } = context;
    // A key that cannot be loaded is reported when it is needed.
    if (config.databaseUrl)
      void finishBeforeClose(
        context,
        compareKeysWithNodes(context).catch(() => {}),
      );
    const all = { path: '/credentials', access: 'user' } as const;
    api.route(
      {
        ...all,
        method: 'get',
        summary: 'List your credentials, without their secrets',
        response: credentialListSchema,
      },
      async ({ caller }) => ({ credentials: await listCredentials(db, caller.user.id) }),
    );
    api.route(
      {
        ...all,
        method: 'post',
        summary: 'Store a secret that one bundle may send to the given origins',
        body: newCredentialSchema,
        response: credentialSchema,
        status: 201,
      },
      ({ caller, body }) => saveCredential(context, caller.user.id, body),
    );
    api.route(
      {
        method: 'delete',
        path: '/credentials/{credentialId}',
        summary: 'Delete a credential',
        access: 'user',
      },
      ({ caller, params }) => deleteCredential(db, caller.user.id, params.credentialId),
    );
  },
};
