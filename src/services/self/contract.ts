import type { NamedPermission } from '../../bundle/permissions.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

export const methods = {
  /** The permissions in its manifest that the user has granted. */
  permissions: { args: noArguments, permission: null, result: returns<NamedPermission[]>() },
  /** Brings an app's window to the front, from one of its other views. It needs a user action. */
  show: { args: noArguments, permission: null },
} satisfies Methods;

/** What a bundle may learn about itself, and do with itself. */
export interface SelfContract extends Contract {
  name: 'self';
  methods: Signatures<typeof methods>;
}
