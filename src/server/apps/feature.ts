import { desktopChangeListSchema } from '../../protocol/apps.ts';
import { takeDesktopChanges } from '../extensions/desktop-changes.ts';
import { requireExtension } from '../extensions/read.ts';
import type { Feature } from '../feature.ts';
import { withShortErrors } from '../http/api.ts';
import { addDevServerRoutes } from './dev-routes.ts';
import { followChanges } from './follow-changes.ts';
import { addCorsProxyRoute, addDevProxyRoutes } from './proxy-routes.ts';

/** Turns widgets and apps into bundles, and runs apps' dev servers. */
export const apps: Feature = {
  name: 'apps',
  addRoutes(plainApi, context) {
    const api = withShortErrors(plainApi);
    addDevServerRoutes(api, context);
    addDevProxyRoutes(api, context);
    addCorsProxyRoute(api, context);
    followChanges(context);

    api.route(
      {
        method: 'get',
        path: '/extensions/{widgetOrAppId}/bundle',
        summary: 'Download a widget or an app as a bundle',
        access: 'user',
        rawResponse: 'application/zip',
      },
      async ({ caller: { user }, params }) => {
        const extension = await requireExtension(context.db, user.id, params.widgetOrAppId);
        const zip = await (await import('./bundle.ts')).createBundle(context, user.id, extension);
        const disposition = `attachment; filename="${extension.name}.wp"`;
        return new Response(zip, {
          headers: { 'Content-Type': 'application/zip', 'Content-Disposition': disposition },
        });
      },
    );

    api.route(
      {
        method: 'post',
        path: '/desktop-changes/take',
        summary: 'Take the changes of widgets and apps that no desktop has followed yet',
        access: 'user',
        response: desktopChangeListSchema,
      },
      async ({ caller }) => ({ changes: await takeDesktopChanges(context.db, caller.user.id) }),
    );
  },
};
