import { defineSandboxTests } from '../engines/sandbox.ts';
import { startEngine } from './firefox.ts';

defineSandboxTests('firefox', startEngine);
