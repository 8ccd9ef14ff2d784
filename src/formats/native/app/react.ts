import React from 'react';
import runtime from 'react/jsx-runtime';
import ReactDOM from 'react-dom';
import type { Guest } from '../../../sandbox/guest/guest.ts';
import type { Provided } from '../../../sandbox/guest/modules.ts';
import { readScripts } from '../read-scripts.ts';
import { reactVersionExpectedBy } from './react-imports.ts';

/** A CommonJS package as a module: its members by name, and all of them as the default. */
export function asModule(members: object): Record<string, unknown> {
  return { ...members, default: members };
}

export async function provideReact(guest: Guest): Promise<Provided> {
  // A bundled renderer refuses any React but its own to the patch number, though all of 19 fit together.
  const version = reactVersionExpectedBy(await readScripts(guest.files)) ?? React.version;
  return {
    react: asModule({ ...React, version }),
    'react-dom': asModule(ReactDOM),
    'react/jsx-runtime': asModule(runtime),
  };
}
