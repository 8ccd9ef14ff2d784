import * as z from 'zod/mini';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments, shortText } from '../helpers/arguments.ts';
import type { Methods, Signatures } from '../methods.ts';

export const methods = {
  open: { args: z.object({ view: z.optional(shortText) }), permission: null },
  close: { args: noArguments, permission: null },
  setTitle: { args: z.object({ title: z.string('must be text') }), permission: null },
  showInBar: { args: z.object({ shown: z.boolean('must be true or false') }), permission: null },
} satisfies Methods;

/** A bundle's own fullscreen and bar views. These need no permission, but opening one needs a user action. */
export interface FullscreenContract extends Contract {
  name: 'fullscreen';
  methods: Signatures<typeof methods>;
  events: {
    /** The view should take the keyboard focus. */
    focus: undefined;
  };
  requests: {
    /** The reply is `true` to leave, `false` if the view went back by itself, or a question for the user. */
    back: null;
  };
}
