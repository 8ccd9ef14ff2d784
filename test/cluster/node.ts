import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** One process of the built server. It keeps its port and its data folder across restarts. */
export function createNode(port: number, dataDir: string, env: Record<string, string>) {
  let child: ChildProcess | undefined;
  let output = '';
  return {
    url: `http://127.0.0.1:${port}/`,
    dataDir,
    readOutput: () => output,
    readOwnerToken: () => readFileSync(join(dataDir, 'owner-token'), 'utf8'),
    start(): Promise<void> {
      const args = [CLI, 'serve', '--no-open', '--port', String(port), '--data', dataDir];
      child = spawn(process.execPath, args, { env: { PATH: process.env.PATH, ...env } });
      return new Promise((resolve, reject) => {
        for (const stream of [child.stdout, child.stderr])
          stream.on('data', (text) => {
            output += text;
            if (String(text).includes('Deskshop is at')) resolve();
          });
        child.once('exit', () => reject(new Error(`The node did not start:\n${output}`)));
      });
    },
    signal: (name: NodeJS.Signals) => child.kill(name),
    /** Resolves to the exit code. */
    async stop(signal: 'SIGTERM' | 'SIGKILL'): Promise<number | null | undefined> {
      if (child?.kill(signal)) await once(child, 'exit');
      return child?.exitCode;
    },
  };
}
