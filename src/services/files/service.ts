import { DeskshopError } from '../../common/errors.ts';
import { createSpaceOpener, writeOrThrow } from '../helpers/spaces.ts';
import type { Service, ServiceHost } from '../types.ts';
import { methods } from './contract.ts';

export default function createFilesService(host: ServiceHost): Service<typeof methods> {
  const openSpace = createSpaceOpener(host, 'files/v1');
  return {
    methods,
    handlers: {
      read: async (caller, args) =>
        (await openSpace(caller)).values.get(normalizeFilePath(args.path)) ?? null,
      write: async (caller, args) =>
        writeOrThrow(await openSpace(caller), normalizeFilePath(args.path), args.text, `"${args.path}"`),
      remove: async (caller, args) =>
        void (await openSpace(caller)).write(normalizeFilePath(args.path), undefined),
      list: async (caller) => [...(await openSpace(caller)).values.keys()].sort(),
    },
  };
}

/** Returns the canonical form of a path: `./a//b`, `/a/b` and `a\b` all become `a/b`. */
function normalizeFilePath(raw: string): string {
  const segments = raw
    .normalize('NFC')
    .split(/[/\\]/)
    .filter((segment) => segment !== '' && segment !== '.');
  if (segments.includes('..')) {
    throw new DeskshopError('invalid_arguments', `The path "${raw}" must not contain "..".`);
  }
  if (segments.length === 0 || /\p{Cc}/u.test(raw)) {
    throw new DeskshopError('invalid_arguments', `${JSON.stringify(raw)} is not a file name.`);
  }
  return segments.join('/');
}
