import type { FormValues } from '../../forms/values.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments } from '../helpers/arguments.ts';
import type { Methods, Signatures } from '../methods.ts';

export const methods = {
  /**
   * A command can open a fullscreen view and fail with `setup_required`. If that view calls this before it closes,
   * the command is run again.
   */
  confirmSetup: { args: noArguments, permission: null },
} satisfies Methods;

/** The commands that a bundle offers in the palette. Only the user starts them. */
export interface CommandsContract extends Contract {
  name: 'commands';
  methods: Signatures<typeof methods>;
  /** The values of the command's form, by the command's id. */
  requests: Record<string, FormValues>;
}
