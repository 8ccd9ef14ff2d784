import { DeskshopError, errorMessage } from '../../../common/errors.ts';
import { zipInWorker } from '../../../installer/worker/client.ts';
import { unpackFiles } from '../../../store/bundle-store.ts';
import type { InstalledRecord } from '../../../store/types.ts';
import type { AccountProps } from '../types.ts';

/** Gives the server a copy of an installed bundle's files to offer. None of its data goes with it. */
export async function sendOffer({ desktop, client }: AccountProps, record: InstalledRecord): Promise<void> {
  try {
    const zip = await zipInWorker(unpackFiles(await desktop.installer.readFiles(record)));
    await client.request('POST', '/offers', zip);
  } catch (cause) {
    const code = cause instanceof DeskshopError ? cause.code : 'not_available';
    throw new DeskshopError(code, `${record.manifest.label} was not offered. ${errorMessage(cause)}`, {
      cause,
    });
  }
}
