import * as hooks from '@wordpress/hooks';
import type { OddGlobals } from './globals.ts';

export default function provideHooks(): void {
  (window as unknown as OddGlobals).wp.hooks ??= { ...hooks };
}
