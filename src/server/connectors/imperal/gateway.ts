// The SDK's `ctx` is a set of HTTP clients for Imperal's gateway. These routes answer them in its place.
import * as z from 'zod';
import { DeskshopError } from '../../../common/errors.ts';
import type { ConnectorHost } from '../connector.ts';
import type { BridgeOptions } from './bridge.ts';
import { createCacheRoutes } from './cache.ts';
import { announceResult, emitEvent, refreshPanels, showProgress } from './events.ts';
import { createFileRoutes } from './files.ts';
import { json, outcomeSchema } from './protocol.ts';
import { readActionResult } from './results.ts';
import { createRoutes, type Routes, readBody } from './routes.ts';
import type { Scope } from './scope.ts';
import { createSecretRoutes } from './secrets.ts';
import { readSkeleton } from './skeletons.ts';
import { createStoreRoutes } from './store.ts';

const GATEWAY_HOST = 'gateway.invalid';
const MAX_PROGRESS_CHARACTERS = 200;
const text = z.string();

function createMessageRoutes(): Routes {
  return createRoutes()
    .post('/internal/notify', async (c) => {
      await c.env.notify((await readBody(c, z.object({ message: text }))).message);
      return c.json({});
    })
    .post('/internal/chat/inject', async (c) => {
      const body = await readBody(c, z.object({ text, refresh_panels: z.array(text).default([]) }));
      await c.env.notify(body.text);
      refreshPanels(c.env, body.refresh_panels);
      return c.json({});
    })
    .post('/bridge/events', async (c) => {
      const { name, data } = await readBody(c, z.object({ name: text.min(1).max(200), data: json }));
      await emitEvent(c.env, name, data);
      return c.json({});
    })
    .post('/bridge/progress', async (c) => {
      const { percent, message } = await readBody(c, z.object({ percent: z.number(), message: text }));
      showProgress(c.env, { percent, message: message.slice(0, MAX_PROGRESS_CHARACTERS) });
      return c.json({});
    })
    .post('/bridge/finished', async (c) => {
      const body = await readBody(c, z.object({ function: text, outcome: outcomeSchema }));
      const answer = readActionResult(body.outcome);
      await announceResult(c.env, body.function, answer, true);
      const message = answer.result.ok ? answer.result.summary : answer.result.error.message;
      if (message) await c.env.notify(message);
      return c.json({});
    });
}

/** Returns what answers the bridge's requests: these routes for the gateway, and the outbound guard for the rest. */
export function createGateway(host: ConnectorHost): BridgeOptions<Scope>['serve'] {
  const app = createRoutes()
    .basePath('/:run/v1')
    .route('/', createMessageRoutes())
    .route('/internal/store', createStoreRoutes())
    .route('/internal/extcache', createCacheRoutes(host.now))
    .route('/internal/storage', createFileRoutes())
    .route('/secrets', createSecretRoutes())
    .get('/internal/skeleton/:app/:user/:section', async (c) => {
      const saved = await readSkeleton(c.env, c.req.param('section'));
      return saved ? c.json({ data: saved.data }) : c.json({}, 404);
    })
    .notFound(({ req }) => {
      const route = `${req.method} ${req.path.replace(/^\/[^/]*/, '')}`;
      const message = `This extension uses a part of Imperal's cloud that Deskshop does not provide (${route}).`;
      throw new DeskshopError('not_available', message);
    })
    .onError((error) => {
      throw error;
    });

  return async ({ run, method, url, headers, body: encoded }, findScope) => {
    const body = encoded ? Buffer.from(encoded, 'base64') : undefined;
    const { hostname, pathname, protocol } = new URL(url);
    if (hostname !== GATEWAY_HOST) {
      if (!/^https?:$/.test(protocol))
        throw new DeskshopError('invalid_arguments', 'An extension can request only http and https URLs.');
      // httpx follows redirects itself, so each of them passes the guard as a request of its own.
      const reply = await host.send(
        { url, method, headers, body },
        { redirect: 'manual', signal: host.signal },
      );
      return { status: reply.status, headers: reply.headers, body: reply.body.toString('base64') };
    }

    // The URL names the run that `ctx` was made for. Code that runs for another user must not borrow that.
    const scope = findScope(pathname.split('/')[1] ?? '');
    if (!scope || (run !== null && findScope(run)?.user.id !== scope.user.id))
      throw new DeskshopError(
        'forbidden',
        'The extension used the ctx of another call, or of one that has ended.',
      );
    const response = await app.fetch(new Request(url, { method, headers, body }), scope);
    return {
      status: response.status,
      headers: { 'content-type': response.headers.get('content-type') ?? 'application/octet-stream' },
      body: Buffer.from(await response.arrayBuffer()).toString('base64'),
    };
  };
}
