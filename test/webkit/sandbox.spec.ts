import { defineSandboxTests } from '../engines/sandbox.ts';
import { startEngine } from './webkit.ts';

defineSandboxTests('webkit', startEngine);
