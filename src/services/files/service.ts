import { DeskshopError } from '../../common/errors.ts';
import { spacePerCaller, writeOrThrow } from '../helpers/spaces.ts';
import type { Service, ServiceHost } from '../types.ts';
import { methods } from './contract.ts';

export default function createFilesService(host: ServiceHost): Service<typeof methods> {
  const spaceOf = spacePerCaller(host, 'files/v1');
  return {
    methods,
    handlers: {
      read: async (caller, args) => (await spaceOf(caller)).values.get(normalize(args.path)) ?? null,
      write: async (caller, args) =>
        writeOrThrow(await spaceOf(caller), normalize(args.path), args.text, `"${args.path}"`),
      remove: async (caller, args) => void (await spaceOf(caller)).write(normalize(args.path), undefined),
      list: async (caller) => [...(await spaceOf(caller)).values.keys()].sort(),
    },
  };
}

/** One spelling for each file: `./a//b`, `/a/b` and `a\b` are all `a/b`. */
function normalize(raw: string): string {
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
