import { startServer } from '../../../src/cli/server.ts';
import type { FetchResult } from '../../../src/protocol/fetch.ts';
import { API_PATH } from '../../../src/protocol/limits.ts';
import { withCleanups } from '../cleanups.ts';
import { type Bench, formatCount } from '../figures.ts';
import { startDeskshop } from './deskshop.ts';
import { createList } from './load.ts';

const FEED = 'A headline. '.repeat(2000);

/** The devices ask at the same moment, while nothing is cached, and then once more. */
export const measureFetch: Bench = (settings) =>
  withCleanups(async (cleanups) => {
    let requests = 0;
    const source = await startServer(
      {
        '/': async (_, response) => {
          requests++;
          response.writeHead(200, { 'Cache-Control': 'max-age=600' }).end(FEED);
        },
      },
      0,
    );
    cleanups.push(source.close);
    const server = await startDeskshop(settings, 1, cleanups, [
      `--allow-origin=${new URL(source.url).origin}`,
    ]);
    const clients = createList(100 * settings.scale, () => server.createClient(0));
    for (let round = 0; round < 2; round++) {
      const results = await Promise.all(
        clients.map((client) => client.send<FetchResult>('POST', `/${API_PATH}/fetch`, { url: source.url })),
      );
      for (const result of results)
        if (!result.ok || atob(result.reply.body) !== FEED)
          throw new Error(`A device got ${JSON.stringify(result)}.`);
    }
    const what = `Upstream requests for a \`ctx.fetch\` of ${formatCount(clients.length)} devices`;
    return [{ what, value: requests, unit: '', budget: { max: 1 } }];
  });
