import * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import { noArguments } from '../helpers/arguments.ts';
import { spacePerCaller, writeOrThrow } from '../helpers/spaces.ts';
import { method, type Service, type ServiceHost } from '../types.ts';

const LONGEST_PATH = 512;
const path = z
  .string('must be text')
  .check(z.maxLength(LONGEST_PATH, `must be at most ${LONGEST_PATH} characters`));

export default function createFiles(host: ServiceHost): Service {
  const spaceOf = spacePerCaller(host, 'files/v1');
  return {
    methods: {
      read: method({
        args: z.object({ path }),
        permission: 'files',
        run: async (caller, args) => (await spaceOf(caller)).values.get(normalize(args.path)) ?? null,
      }),
      write: method({
        args: z.object({ path, text: z.string('must be text') }),
        permission: 'files',
        run: async (caller, args) =>
          writeOrThrow(await spaceOf(caller), normalize(args.path), args.text, `"${args.path}"`),
      }),
      remove: method({
        args: z.object({ path }),
        permission: 'files',
        run: async (caller, args) => void (await spaceOf(caller)).write(normalize(args.path), undefined),
      }),
      list: method({
        args: noArguments,
        permission: 'files',
        run: async (caller) => [...(await spaceOf(caller)).values.keys()].sort(),
      }),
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
