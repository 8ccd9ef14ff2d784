import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { generateKeys } from '../../catalog/signature.ts';
import { DeskshopError } from '../../common/errors.ts';
import { formatKeyFile } from '../catalog/key-file.ts';
import { print, printToStderr } from '../output.ts';

export function keygen({ out }: { out: string }): void {
  if (existsSync(out)) {
    throw new DeskshopError(
      'invalid_arguments',
      `${out} exists already, and a key that is lost cannot be made again. Name another file with --out.`,
    );
  }
  const { secretKey, publicKey } = generateKeys();
  mkdirSync(dirname(out), { recursive: true });
  writeFileSync(out, formatKeyFile(secretKey), { mode: 0o600, flag: 'wx' });
  printToStderr(
    `The secret key is in ${out}. Keep it out of git, and sign with \`catalog build --key ${out}\`.`,
  );
  printToStderr('The public key, for Shops to pin:');
  print(publicKey);
}
