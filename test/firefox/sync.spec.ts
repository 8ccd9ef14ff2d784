import { defineSyncTest } from '../engines/sync.ts';
import { startEngine } from './firefox.ts';

defineSyncTest(startEngine);
