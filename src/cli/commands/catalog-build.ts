import { readFileSync } from 'node:fs';
import { publicKeyOf } from '../../catalog/signature.ts';
import { DeskshopError } from '../../common/errors.ts';
import { buildCatalog } from '../catalog/build.ts';
import { secretKeyIn } from '../catalog/key-file.ts';
import { isWebAddress, openPublished, type Published } from '../catalog/published.ts';
import { count, print, printAside } from '../output.ts';
import { isFile } from '../paths.ts';

interface Options {
  out: string;
  baseUrl?: string;
  key?: string;
  previous?: string;
  allowFirst?: boolean;
  preview?: boolean;
  unsigned?: boolean;
}

export async function catalogBuild(sources: string, options: Options): Promise<void> {
  const secretKey = options.unsigned ? undefined : signingKey(options.key);
  const { rows, heldBack, warnings } = await buildCatalog(sources, {
    out: options.out,
    preview: options.preview,
    baseUrl: options.baseUrl && folderUrl(options.baseUrl),
    secretKey,
    previous: await previousCatalog(options, secretKey),
  });
  for (const warning of warnings) printAside(warning);
  print(`Built ${count(rows.length, 'bundle')} into ${options.out} (${secretKey ? 'signed' : 'unsigned'}).`);
  if (secretKey) print(`Its public key, for Shops to pin, is ${publicKeyOf(secretKey)}`);
  if (heldBack > 0) print(`Left out ${count(heldBack, 'preview source')}. Add --preview to list them.`);
}

function signingKey(file: string | undefined): string | undefined {
  if (file === undefined) return secretKeyIn(process.env.DESKSHOP_SIGNING_KEY ?? '') || undefined;
  // The argument is not repeated: it may be the key itself, given by mistake.
  const key = isFile(file) ? secretKeyIn(readFileSync(file, 'utf8')) : '';
  if (key) return key;
  throw new DeskshopError(
    'invalid_key',
    '--key names no file with a key in it. Make one with `deskshop keygen`.',
  );
}

function folderUrl(address: string): string {
  if (!isWebAddress(address) || !URL.canParse(address) || /[?#]/.test(address)) {
    throw new DeskshopError(
      'invalid_arguments',
      `--base-url must be the address of the catalog's folder, such as https://example.com/catalog/v1/.`,
    );
  }
  return new URL(address).href.replace(/\/(registry\.json)?$|$/, '/');
}

async function previousCatalog(options: Options, secretKey?: string): Promise<Published | undefined> {
  if (!options.previous) return undefined;
  const previous = await openPublished(options.previous).catch((error: DeskshopError) => {
    if (error.code !== 'not_found' || !options.allowFirst) throw error;
    printAside(`Nothing is published at ${options.previous} yet, so this is the first publication.`);
  });
  if (!previous) return undefined;
  const { problems, public_key: stated } = previous.catalog;
  if (problems[0]) {
    throw new DeskshopError('invalid_catalog', `The previous catalog is damaged: ${problems[0].message}`);
  }
  if (stated) previous.assertSignedBy(stated);
  if (stated && !secretKey && !options.unsigned) {
    throw new DeskshopError(
      'invalid_key',
      'The previous catalog is signed, so Shops would refuse an unsigned one. Give --key or DESKSHOP_SIGNING_KEY, or --unsigned for a trial build.',
    );
  }
  // Bare, the two keys look alike, and anyone could forge what is signed with the public one.
  if (stated && secretKey === stated) {
    throw new DeskshopError(
      'invalid_key',
      'That is the public key. Sign with the secret one, from the file that `deskshop keygen` wrote.',
    );
  }
  if (stated && secretKey && publicKeyOf(secretKey) !== stated) {
    printAside(
      `The previous catalog is signed with ${stated}, and this one with another key. Shops that pinned the old key will refuse it.`,
    );
  }
  return previous;
}
