import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { tryOrUndefined } from '../../common/errors.ts';

export const DEV_HOST = '127.0.0.1';
/** Vite takes the first free port from here on, and prints it. */
export const FIRST_PORT = 5173;
export const LAST_PORT = 5273;
const ARGS = [
  '--host',
  DEV_HOST,
  '--port',
  `${FIRST_PORT}`,
  '--strictPort',
  'false',
  '--base',
  '/',
  '--logLevel',
  'info',
];

/** Prefers the project's own Vite, then one beside the server, then the path's. It never downloads one. */
export function getViteCommand(dir: string): { command: string; args: string[] } {
  const [manifest] = [join(dir, 'package.json'), import.meta.url].flatMap(
    (from) => tryOrUndefined(() => createRequire(from).resolve('vite/package.json')) ?? [],
  );
  if (!manifest) return { command: 'vite', args: ARGS };
  return { command: process.execPath, args: [join(dirname(manifest), 'bin', 'vite.js'), ...ARGS] };
}

/** Returns the port in the line with which Vite says that it is ready. */
export function readPort(line: string): number | undefined {
  return Number(line.match(/Local:\s+http:\/\/127\.0\.0\.1:(\d+)\//)?.[1]) || undefined;
}

/** Vite logs this when a file that the app uses has changed. */
export const isChangeLine = (line: string): boolean => /hmr update|page reload|server restarted/.test(line);
