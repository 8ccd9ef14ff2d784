import type { FormValues } from '../../forms/values.ts';
import type { Contract } from '../../sandbox/contract.ts';

/** The commands that a bundle offers in the palette. Only the user runs them, so a frame has no method to call. */
export interface CommandsContract extends Contract {
  name: 'commands';
  /** The values of the command's form, by the command's id. */
  requests: Record<string, FormValues>;
}
