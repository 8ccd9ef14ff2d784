import pLimit from 'p-limit';
import * as z from 'zod';
import { LIMITS, MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { OFFERS_CATALOG_PATH } from '../../protocol/limits.ts';
import { offerListSchema, savedStartingDesktopSchema, startingDesktopSchema } from '../../protocol/offers.ts';
import type { ServerContext } from '../context.ts';
import type { Feature } from '../feature.ts';
import type { Api } from '../http/api.ts';
import { runInWorker } from '../worker/client.ts';
import { listOffers, readCatalog, saveOffer, withdrawOffer } from './offers.ts';
import { readStartingDesktop, saveStartingDesktop } from './starting-desktop.ts';
import { MIGRATIONS } from './tables.ts';

export const offers: Feature = {
  name: 'offers',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    addOfferRoutes(api, context);
    addCatalogRoutes(api, context);
    addStartingDesktopRoutes(api, context);
  },
};

function addOfferRoutes(api: Api, context: ServerContext): void {
  const { db } = context;
  const all = { path: '/offers', access: 'admin' } as const;
  // A bundle is unpacked in memory to be validated.
  const oneAtATime = pLimit(1);

  api.route(
    { ...all, method: 'get', summary: 'List the bundles that are offered', response: offerListSchema },
    async () => ({ offers: await listOffers(db) }),
  );

  api.route(
    {
      ...all,
      method: 'post',
      summary: 'Offer a bundle to everyone, in place of any with its slug',
      rawBody: 'application/zip',
      maxBodyBytes: LIMITS.archiveBytes,
    },
    async ({ readBody }) => {
      const zip = await readBody();
      await oneAtATime(async () => saveOffer(context, await runInWorker('The bundle', 'readOffer', [zip])));
    },
  );

  api.route(
    {
      method: 'delete',
      path: '/offers/{offerSlug}',
      summary: 'Withdraw an offer. Whoever installed the bundle keeps it',
      access: 'admin',
    },
    ({ params }) => withdrawOffer(db, params.offerSlug),
  );
}

function addCatalogRoutes(api: Api, { db }: ServerContext): void {
  api.route(
    {
      method: 'get',
      path: OFFERS_CATALOG_PATH,
      summary: 'Read the offers as a catalog, in the format of catalog.schema.json',
      access: 'user',
      response: z.unknown(),
    },
    () => readCatalog(db),
  );

  api.route(
    {
      method: 'get',
      path: '/offers/{offerSlug}/{offerFile}',
      summary: 'Download an offered bundle or one of its pictures, as the catalog names them',
      access: 'user',
      rawResponse: 'application/octet-stream',
    },
    async ({ params }) => {
      const file = await db
        .selectFrom('offer_files')
        .select(['media_type', 'content'])
        .where((where) => where.and({ slug: params.offerSlug, name: params.offerFile }))
        .executeTakeFirst();
      if (!file) throw new DeskshopError('not_found', 'That file is not offered. Refresh the catalog.');
      return new Response(file.content as Uint8Array<ArrayBuffer>, {
        headers: { 'Content-Type': file.media_type, 'Content-Disposition': 'attachment' },
      });
    },
  );
}

function addStartingDesktopRoutes(api: Api, context: ServerContext): void {
  const { db } = context;
  const path = '/starting-desktop';

  api.route(
    {
      method: 'get',
      path,
      summary: 'Read the starting desktop',
      access: 'user',
      response: savedStartingDesktopSchema,
    },
    async () => ({ desktop: await readStartingDesktop(db) }),
  );

  api.route(
    {
      method: 'put',
      path,
      summary: 'Save the starting desktop. The bundles that it takes from the offers must be offered',
      access: 'admin',
      body: startingDesktopSchema,
      maxBodyBytes: MIB,
    },
    ({ body }) => saveStartingDesktop(context, body),
  );

  api.route({ method: 'delete', path, summary: 'Remove the starting desktop', access: 'admin' }, async () => {
    await db.deleteFrom('starting_desktops').execute();
  });
}
