import { fileURLToPath } from 'node:url';

export const STAND_IN = fileURLToPath(new URL('stand-in.mjs', import.meta.url));
export const NOTES = fileURLToPath(new URL('notes', import.meta.url));
export const REAL_PYTHON = process.env.DESKSHOP_PYTHON || undefined;

/** What the tests run on: always the stand-in, and also Imperal's SDK if there is a Python that has it. */
export const PYTHONS = REAL_PYTHON
  ? [
      ['a stand-in', STAND_IN],
      ['the real SDK', REAL_PYTHON],
    ]
  : [['a stand-in only (set DESKSHOP_PYTHON to run the real SDK)', STAND_IN]];
