import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'selfsigned';

const EXAMPLE = new URL('../../examples/deployment/nginx.conf', import.meta.url);
const FIRST_EXAMPLE_PORT = 4173;
const TEMP_PATHS = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];

/** Runs nginx on loopback with the operators' configuration, in which only ports and paths are replaced. */
export async function startNginx(dir: string, port: number, nodePorts: number[]) {
  const { cert, private: key } = await generate(undefined, {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
  });
  const site = readFileSync(EXAMPLE, 'utf8')
    .replace(/(?<=server 127\.0\.0\.1:)\d+/g, (example) =>
      String(nodePorts[Number(example) - FIRST_EXAMPLE_PORT]),
    )
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replaceAll('/etc/letsencrypt/live/desk.example.com', dir);
  const main = `daemon off;
    pid nginx.pid;
    error_log stderr notice;
    worker_rlimit_nofile 16384;
    events { worker_connections 16384; }
    http {
      access_log off;
      ${TEMP_PATHS.map((name) => `${name}_temp_path ${name};`).join('\n')}
      include site.conf;
    }`;
  const files = { 'fullchain.pem': cert, 'privkey.pem': key, 'site.conf': site, 'nginx.conf': main };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  // Under root, the workers run as another user.
  chmodSync(dir, 0o755);

  const child = spawn('nginx', ['-p', dir, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  const closed = once(child, 'close');
  let log = '';
  await new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => {
      log += text;
      if (String(text).includes('start worker process')) resolve(undefined);
    });
    closed.then(() => reject(new Error(`nginx did not start:\n${log}`)), reject);
  });
  return {
    cert,
    readLog: () => log,
    async stop(): Promise<void> {
      child.kill();
      await closed;
    },
  };
}
