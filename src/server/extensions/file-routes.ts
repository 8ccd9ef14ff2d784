import * as z from 'zod';
import { type Extension, fileContentSchema, fileListSchema } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import { pathQuerySchema } from '../files/feature.ts';
import {
  deleteFile,
  fromFileContent,
  listFiles,
  missingFileError,
  readFile,
  readText,
  toEntries,
  toFileContent,
  toText,
  writeFile,
} from '../files/files.ts';
import { HOME, resolveInside } from '../files/paths.ts';
import type { Api } from '../http/api.ts';
import { apiError } from '../http/errors.ts';
import { formatConfig, getConfigPath, getFolder, parseConfig, toConfig } from './config-files.ts';
import { requireExtension } from './read.ts';
import { announceExtension, writeConfigFile } from './write.ts';

interface Target {
  caller: { user: { id: string } };
  params: { extensionId: string };
}

const configSchema = z.record(z.string(), z.unknown());

function requireFolder(extension: Extension): string {
  const folder = getFolder(extension);
  if (folder) return folder;
  throw apiError('invalid_arguments', 'extension has no disk path', `A ${extension.type} has no files.`);
}

function requireConfigPath(extension: Extension): string {
  const path = getConfigPath(extension);
  if (path) return path;
  const shortText = `disk-config not supported for type '${extension.type}'`;
  throw apiError('invalid_arguments', shortText, 'Only agents and jobs have a config file.');
}

export function addFileRoutes(api: Api, context: ServerContext): void {
  const { db } = context;
  const maxBodyBytes = context.config.limits.extensionBytes;
  const file = { path: '/extensions/{extensionId}/file', access: 'user', query: pathQuerySchema } as const;
  const config = {
    path: '/extensions/{extensionId}/disk-config',
    access: 'user',
    response: configSchema,
  } as const;
  const find = ({ caller, params }: Target): Promise<Extension> =>
    requireExtension(db, caller.user.id, params.extensionId);

  /** A config file that has never been written shows the record. */
  async function read(userId: string, extension: Extension, path: string): Promise<Buffer> {
    const bytes = await readFile(db, userId, path);
    if (bytes) return bytes;
    if (path !== getConfigPath(extension)) throw missingFileError(path);
    return Buffer.from(await formatConfig(toConfig(extension)));
  }

  api.route(
    {
      method: 'get',
      path: '/extensions/{extensionId}/files',
      summary: "List an extension's folder. `recursive` gives every file's path instead",
      access: 'user',
      query: z.object({ recursive: z.stringbool().default(false) }),
      response: fileListSchema,
    },
    async (request) => {
      const extension = await find(request);
      const folder = requireFolder(extension);
      const stored = (await listFiles(db, request.caller.user.id, folder)).map(({ path }) => path);
      const paths = [...new Set([getConfigPath(extension) ?? [], stored].flat())];
      const files = request.query.recursive
        ? paths.map((path) => ({ name: path.slice(folder.length + 1), isDirectory: false }))
        : toEntries(folder, paths);
      return { root: `${HOME}/${folder}`, files };
    },
  );

  api.route(
    { ...file, method: 'get', summary: "Read one of an extension's files", response: fileContentSchema },
    async (request) => {
      const extension = await find(request);
      const path = resolveInside(requireFolder(extension), request.query.path);
      return toFileContent(await read(request.caller.user.id, extension, path));
    },
  );

  api.route(
    {
      ...file,
      method: 'put',
      summary: "Write one of an extension's files",
      body: fileContentSchema,
      maxBodyBytes,
    },
    async (request) => {
      const userId = request.caller.user.id;
      const extension = await find(request);
      const path = resolveInside(requireFolder(extension), request.query.path);
      const bytes = fromFileContent(request.body);
      if (path === getConfigPath(extension)) {
        await writeConfigFile(context, userId, extension.id, toText(bytes));
        return;
      }
      await writeFile(context, userId, path, bytes);
      announceExtension(context, userId, extension);
    },
  );

  api.route({ ...file, method: 'delete', summary: "Delete one of an extension's files" }, async (request) => {
    const userId = request.caller.user.id;
    const extension = await find(request);
    await deleteFile(context, userId, resolveInside(requireFolder(extension), request.query.path));
    announceExtension(context, userId, extension);
  });

  api.route(
    { ...config, method: 'get', summary: "Read an agent's or job's YAML file as JSON" },
    async (request) => {
      const extension = await find(request);
      const path = requireConfigPath(extension);
      const text = await readText(db, request.caller.user.id, path);
      return text === undefined ? toConfig(extension) : parseConfig(text, path);
    },
  );

  api.route(
    {
      ...config,
      method: 'patch',
      summary: "Replace an agent's or job's YAML file, and apply its keys to the record",
      body: configSchema,
      maxBodyBytes,
    },
    async (request) => {
      const extension = await find(request);
      requireConfigPath(extension);
      await writeConfigFile(context, request.caller.user.id, extension.id, await formatConfig(request.body));
      return request.body;
    },
  );
}
