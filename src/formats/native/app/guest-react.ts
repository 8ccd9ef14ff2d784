import type { GuestScript } from '../../../sandbox/guest/guest.ts';
import { provideReact } from './react.ts';
import { runApp } from './run.ts';

const runWithReact: GuestScript = async (guest) => runApp(guest, await provideReact(guest));

export default runWithReact;
