import client from 'react-dom/client';
import type { GuestScript } from '../../../sandbox/guest/guest.ts';
import { asModule, provideReact } from './react.ts';
import { runApp } from './run.ts';

const runWithRenderer: GuestScript = async (guest) =>
  runApp(guest, { ...(await provideReact(guest)), 'react-dom/client': asModule(client) });

export default runWithRenderer;
