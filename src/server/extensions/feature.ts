import * as z from 'zod';
import {
  extensionFilterSchema,
  extensionPatchSchema,
  extensionSchema,
  newExtensionSchema,
  noticeListSchema,
} from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import type { Feature } from '../feature.ts';
import { type Api, withShortErrors } from '../http/api.ts';
import { addArtifactRoute } from './artifact-route.ts';
import { addFileRoutes } from './file-routes.ts';
import { takeNotifications } from './notifications.ts';
import { listExtensions, requireExtension } from './read.ts';
import { reseed } from './reseed.ts';
import { MIGRATIONS } from './tables.ts';
import { createExtension, deleteExtension, updateExtension } from './write.ts';

const reseedSchema = z.object({
  status: z.literal('ok'),
  synced: z.array(z.string()),
  errors: z.array(z.object({ path: z.string(), error: z.string() })),
});

export const extensions: Feature = {
  name: 'extensions',
  migrations: MIGRATIONS,
  addRoutes(plainApi, context) {
    const api = withShortErrors(plainApi);
    addRecordRoutes(api, context);
    addFileRoutes(api, context);
    addArtifactRoute(api, context);
    const post = { method: 'post', access: 'user' } as const;

    api.route(
      {
        ...post,
        path: '/reseed',
        summary: 'Restore the built-ins, and read the YAML files of agents and jobs again',
        response: reseedSchema,
      },
      async ({ caller }) => ({ status: 'ok' as const, ...(await reseed(context, caller.user.id)) }),
    );

    api.route(
      {
        ...post,
        path: '/notifications/take',
        summary: 'Take the notifications that jobs and controls have left for the caller',
        response: noticeListSchema,
      },
      async ({ caller }) => ({ notifications: await takeNotifications(context.db, caller.user.id) }),
    );
  },
};

function addRecordRoutes(api: Api, context: ServerContext): void {
  const maxBodyBytes = context.config.limits.extensionBytes;
  const all = { path: '/extensions', access: 'user' } as const;
  const one = { path: '/extensions/{extensionId}', access: 'user' } as const;
  const response = extensionSchema;

  api.route(
    {
      ...all,
      method: 'get',
      summary: "List the account's extensions, newest first. `brief` leaves out artifacts' content",
      query: extensionFilterSchema.extend({ brief: z.stringbool().optional() }),
      response: z.array(extensionSchema),
    },
    async ({ caller, query: { brief, ...filter } }) =>
      (await listExtensions(context, caller.user.id, filter)).map((each) =>
        brief && each.type === 'artifact'
          ? { ...each, definition: { ...each.definition, content: undefined } }
          : each,
      ),
  );

  api.route(
    {
      ...all,
      method: 'post',
      summary: 'Create an extension. One whose source is `agent` starts disabled',
      body: newExtensionSchema,
      maxBodyBytes,
      status: 201,
      response,
    },
    ({ caller, body }) => createExtension(context, caller.user.id, body),
  );

  api.route({ ...one, method: 'get', summary: 'Read an extension', response }, ({ caller, params }) =>
    requireExtension(context.db, caller.user.id, params.extensionId),
  );

  api.route(
    {
      ...one,
      method: 'patch',
      summary: 'Change some fields of an extension. A definition is replaced whole',
      query: z.object({ callerInstalls: z.stringbool().optional() }),
      body: extensionPatchSchema,
      maxBodyBytes,
      response,
    },
    ({ caller, params, query, body }) =>
      updateExtension(context, caller.user.id, params.extensionId, () => body, query),
  );

  api.route(
    {
      ...one,
      method: 'post',
      path: '/extensions/{extensionId}/toggle',
      summary: 'Enable a disabled extension, or disable an enabled one',
      response,
    },
    ({ caller, params }) =>
      updateExtension(context, caller.user.id, params.extensionId, ({ enabled }) => ({ enabled: !enabled })),
  );

  api.route(
    { ...one, method: 'delete', summary: 'Delete an extension and its files' },
    ({ caller, params }) => deleteExtension(context, caller.user.id, params.extensionId),
  );
}
