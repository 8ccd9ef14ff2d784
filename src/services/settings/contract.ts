import * as z from 'zod/mini';
import type { FormValues } from '../../forms/values.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments, payload } from '../helpers/arguments.ts';
import type { Methods, Signatures } from '../methods.ts';

export const methods = {
  set: { args: z.object({ values: payload }), permission: null },
  /** Needs a user action. */
  open: { args: noArguments, permission: null },
} satisfies Methods;

/** The values of a card's own settings form. They are also its initial state. */
export interface SettingsContract extends Contract {
  name: 'settings';
  methods: Signatures<typeof methods>;
  events: { changed: FormValues };
}
