import { DeskshopError } from '../../common/errors.ts';
import { FILES_SPACE } from '../../protocol/data-keys.ts';
import type { Space } from '../../store/types.ts';
import { createSpaceOpener, writeOrThrow } from '../helpers/spaces.ts';
import { watchSpace } from '../helpers/watch-space.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { methods } from './contract.ts';

export default function createFilesService(host: ServiceHost): Service<typeof methods> {
  const openSpace = createSpaceOpener(host, FILES_SPACE);
  const watchers = new WeakMap<Space, ReturnType<typeof watchSpace>>();

  async function open(caller: Caller): Promise<[Space, ReturnType<typeof watchSpace>]> {
    const space = await openSpace(caller);
    const watcher =
      watchers.get(space) ?? watchSpace(host, { caller, name: FILES_SPACE, space, isListening: () => false });
    watchers.set(space, watcher);
    return [space, watcher];
  }

  return {
    methods,
    handlers: {
      async read(caller, args) {
        const [space, watcher] = await open(caller);
        const path = normalizeFilePath(args.path);
        watcher.onRead(path, space.values.get(path));
        return space.values.get(path) ?? null;
      },
      async write(caller, args) {
        const [space, watcher] = await open(caller);
        const path = normalizeFilePath(args.path);
        writeOrThrow(space, path, watcher.merge(path, args.text), `"${args.path}"`);
      },
      async remove(caller, args) {
        const [space, watcher] = await open(caller);
        const path = normalizeFilePath(args.path);
        space.write(path, undefined);
        watcher.onRead(path, undefined);
      },
      list: async (caller) => [...(await open(caller))[0].values.keys()].sort(),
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
