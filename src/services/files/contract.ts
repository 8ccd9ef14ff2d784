import * as z from 'zod/mini';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

const MAX_PATH_LENGTH = 512;
const path = z
  .string('must be text')
  .check(z.maxLength(MAX_PATH_LENGTH, `must be at most ${MAX_PATH_LENGTH} characters`));

export const methods = {
  read: { args: z.object({ path }), permission: 'files', result: returns<string | null>() },
  write: { args: z.object({ path, text: z.string('must be text') }), permission: 'files' },
  remove: { args: z.object({ path }), permission: 'files' },
  list: { args: noArguments, permission: 'files', result: returns<string[]>() },
} satisfies Methods;

/** Text files in the bundle's own storage, shared by its cards. */
export interface FilesContract extends Contract {
  name: 'files';
  methods: Signatures<typeof methods>;
}
