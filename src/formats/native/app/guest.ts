import type { GuestScript } from '../../../sandbox/guest/guest.ts';
import { runApp } from './run.ts';

const runPlainApp: GuestScript = (guest) => runApp(guest, {});

export default runPlainApp;
