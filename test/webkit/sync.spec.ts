import { defineSyncTest } from '../engines/sync.ts';
import { startEngine } from './webkit.ts';

defineSyncTest(startEngine);
