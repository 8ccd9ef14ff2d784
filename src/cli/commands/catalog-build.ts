import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { derivePublicKey } from '../../catalog/signature.ts';
import { DeskshopError } from '../../common/errors.ts';
import { formatCount } from '../../common/format-count.ts';
import { buildCatalog } from '../catalog/build.ts';
import { parseKeyFile } from '../catalog/key-file.ts';
import { hasHttpScheme, openPublished, type PublishedCatalog } from '../catalog/published.ts';
import { print, printToStderr } from '../output.ts';
import { isFile } from '../paths.ts';

interface Options {
  out: string;
  baseUrl?: string;
  key?: string;
  previous?: string;
  allowFirst?: boolean;
  sameKey?: boolean;
  keepVersions?: number;
  preview?: boolean;
  unsigned?: boolean;
}

export async function catalogBuild(sources: string, options: Options): Promise<void> {
  const secretKey = options.unsigned ? undefined : readSigningKey(options.key);
  const replacesSigned = !options.previous && existsSync(join(options.out, 'registry.json.sig'));
  const { rows, skippedPreviews, warnings } = await buildCatalog(sources, {
    out: options.out,
    preview: options.preview,
    keepVersions: options.keepVersions,
    baseUrl: options.baseUrl && parseBaseUrl(options.baseUrl),
    secretKey,
    previous: await openPreviousCatalog(options, secretKey),
  });
  for (const warning of warnings) printToStderr(warning);
  if (replacesSigned)
    printToStderr(
      'This replaced a signed catalog and lacks its earlier versions, so Shops that follow it may reject this one. If it is published, build again with --previous and its URL.',
    );
  print(
    `Built ${formatCount(rows.length, 'bundle')} into ${options.out} (${secretKey ? 'signed' : 'unsigned'}).`,
  );
  if (secretKey) print(`Its public key, for Shops to pin, is ${derivePublicKey(secretKey)}`);
  if (skippedPreviews > 0)
    print(`Left out ${formatCount(skippedPreviews, 'preview source')}. Add --preview to list them.`);
}

function readSigningKey(file: string | undefined): string | undefined {
  if (file === undefined) return parseKeyFile(process.env.DESKSHOP_SIGNING_KEY ?? '') || undefined;
  // The argument is not repeated: it may be the key itself, given by mistake.
  const key = isFile(file) ? parseKeyFile(readFileSync(file, 'utf8')) : '';
  if (key) return key;
  throw new DeskshopError(
    'invalid_key',
    '--key must name a file that holds a key. Make one with `deskshop keygen`.',
  );
}

function parseBaseUrl(url: string): string {
  if (!hasHttpScheme(url) || !URL.canParse(url) || /[?#]/.test(url)) {
    throw new DeskshopError(
      'invalid_arguments',
      `--base-url must be the URL of the catalog's folder, such as https://example.com/catalog/v1/.`,
    );
  }
  return new URL(url).href.replace(/\/(registry\.json)?$|$/, '/');
}

async function openPreviousCatalog(
  options: Options,
  secretKey?: string,
): Promise<PublishedCatalog | undefined> {
  if (!options.previous) return undefined;
  const previous = await openPublished(options.previous).catch((error: DeskshopError) => {
    if (error.code !== 'not_found') throw error;
    if (!options.allowFirst) {
      throw new DeskshopError(
        'not_found',
        `${options.previous} has no registry.json. If a catalog was published there, check the location and try again. Only for a first publication, pass --allow-first.`,
      );
    }
    printToStderr(`Nothing is published at ${options.previous} yet, so this is the first publication.`);
  });
  if (!previous) return undefined;
  const { problems, public_key: statedKey } = previous.catalog;
  if (problems[0]) {
    throw new DeskshopError('invalid_catalog', `The previous catalog is damaged: ${problems[0].message}`);
  }
  if (statedKey) previous.assertSignedBy(statedKey);
  if (statedKey && !secretKey && !options.unsigned) {
    throw new DeskshopError(
      'invalid_key',
      'The previous catalog is signed, so Shops would reject an unsigned one. Pass --key or set DESKSHOP_SIGNING_KEY, or pass --unsigned for a trial build.',
    );
  }
  // Without their label, the two keys look alike, and anyone could forge what is signed with the public one.
  if (statedKey && secretKey === statedKey) {
    throw new DeskshopError(
      'invalid_key',
      'That is the public key. Sign with the secret one, from the file that `deskshop keygen` wrote.',
    );
  }
  if (statedKey && secretKey && derivePublicKey(secretKey) !== statedKey) {
    const message = `The previous catalog is signed with ${statedKey}, and this one with another key. Shops that pinned the old key will reject it.`;
    if (options.sameKey) throw new DeskshopError('invalid_key', `${message} Sign with the old key.`);
    printToStderr(message);
  }
  return previous;
}
