import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** Stands between a client and the test's own PostgreSQL until the test ends. `url` leads through it. */
export async function startRelay(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const sockets: Socket[] = [];
  let isRefusing = false;
  const server = createServer((near) => {
    if (isRefusing) return near.destroy();
    const far = connect(target);
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = String(server.address().port);

  function cut(): void {
    isRefusing = true;
    for (const socket of sockets) socket.destroy();
  }
  onTestFinished(() => {
    cut();
    server.close();
  });
  return {
    url: url.href,
    /** The open connections pass nothing more, and are not closed. New ones work. */
    silence(): void {
      for (const socket of sockets) socket.unpipe();
    },
    /** Closes the connections, and refuses new ones until `mend`. */
    cut,
    mend(): void {
      isRefusing = false;
    },
  };
}
