import { existsSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { resolve } from 'node:path';
import { json } from 'node:stream/consumers';
import * as z from 'zod/mini';
import { errorMessage } from '../../common/errors.ts';
import { type BuildEvent, DEV_ROUTES } from '../../protocol/author.ts';
import { createAuthorRoutes } from '../author-page.ts';
import { sha256 } from '../catalog/hash.ts';
import { watchFolders } from '../dev/watch.ts';
import { formatNotice, print, printToStderr } from '../output.ts';
import { type Handler, reply, startServer } from '../server.ts';
import { assertFolder, type BuiltSource, buildSource, openSource } from '../source/build.ts';
import { createIncrementalBundler } from '../source/bundler.ts';
import { findSharedFolder } from '../source/shared-code.ts';
import { traceToSource } from '../source/trace.ts';
import { getEditorFolder, writeEditorFiles } from '../starters/editor.ts';

/**
 * This differs from the port of `serve`, so that work in progress has its own origin, apart from the user's
 * real data.
 */
const FIRST_PORT = 4273;

const runError = z.object({ message: z.string(), stack: z.optional(z.string()) });

export async function dev(dir: string, options: { port?: number; open: boolean }): Promise<void> {
  assertFolder(dir);
  if (existsSync(getEditorFolder(dir))) writeEditorFiles(dir);
  const pages = new Set<ServerResponse>();
  let built: BuiltSource | undefined;
  let latest = '';
  const bundler = createIncrementalBundler();

  async function compile(): Promise<[BuildEvent, string]> {
    const start = performance.now();
    try {
      built = await buildSource(openSource(dir), {
        local: true,
        sourceMaps: true,
        uncompressed: true,
        bundler,
      });
      await bundler.disposeUnused();
      const { manifest, warnings } = built.bundle;
      const line = `Built ${manifest.name} ${manifest.version} in ${Math.round(performance.now() - start)} ms.`;
      return [
        { revision: sha256(built.bytes) },
        [line, ...warnings.map((each) => formatNotice(each))].join('\n'),
      ];
    } catch (error) {
      return [{ error: errorMessage(error) }, `The build failed.\n${errorMessage(error)}`];
    }
  }

  async function rebuild(): Promise<void> {
    print('Building…');
    const [event, summary] = await compile();
    print(summary);
    const message = `data: ${JSON.stringify(event)}\n\n`;
    if (message === latest) return;
    latest = message;
    for (const page of pages) page.write(latest);
  }

  const builds: Handler = async (_path, response) => {
    response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(latest);
    pages.add(response.on('close', () => pages.delete(response)));
  };

  const errors: Handler = async (_path, response, request) => {
    // Any other page in the browser could otherwise write to the terminal.
    if (request.headers['sec-fetch-site'] !== 'same-origin') return reply(response, 403, 'Forbidden');
    const error = runError.parse(await json(request));
    const traced = built ? traceToSource(error, built) : error.message;
    printToStderr(traced);
    reply(response, 200, traced);
  };

  const server = await startServer(
    {
      [DEV_ROUTES.builds]: builds,
      [DEV_ROUTES.errors]: errors,
      [DEV_ROUTES.bundle]: async (_path, response) => reply(response, 200, built?.bytes ?? '', 'bundle.wp'),
      ...createAuthorRoutes('dev'),
    },
    options.port,
    FIRST_PORT,
  );
  const first = rebuild();
  const shared = findSharedFolder(resolve(dir));
  watchFolders(shared ? [dir, shared] : [dir], () => first.then(rebuild));
  await first;
  print(`It runs at ${server.url} and reloads when you save. Ctrl+C stops this.`);
  if (options.open && process.stdout.isTTY) await (await import('../open-page.ts')).openPage(server.url);
}
