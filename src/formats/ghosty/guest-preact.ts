import * as preact from 'preact';
import * as hooks from 'preact/hooks';
import * as jsx from 'preact/jsx-runtime';
import type { GuestScript } from '../../sandbox/guest/guest.ts';
import runGhosty from './guest.ts';

const withPreact: GuestScript = (guest) =>
  runGhosty(guest, { preact, 'preact/hooks': hooks, 'preact/jsx-runtime': jsx });

export default withPreact;
