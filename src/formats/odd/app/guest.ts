import type { Part } from '../../../sandbox/guest/guest.ts';
import { runApp } from './run.ts';

const runPlainApp: Part = (guest) => runApp(guest, {});

export default runPlainApp;
