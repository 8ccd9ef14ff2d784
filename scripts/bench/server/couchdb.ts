import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'undici';
import { randomId } from '../../../src/common/random-id.ts';
import { findFreePort } from '../../free-port.ts';
import type { Cleanups } from '../cleanups.ts';
import { createTempDir } from '../temp-dir.ts';
import { createJsonClient, type Device, type Peer } from './peer.ts';
import { stopProcess } from './processes.ts';

const START_ATTEMPTS = 300;
const PAGE_SIZE = 5000;

interface Change {
  doc: { _id: string; _rev: string; text: string };
}

/**
 * Starts CouchDB with a database and a member for each account. What is not its default favours it: one shard for
 * each database, no request log, cookies instead of passwords, and no delay before small packets.
 */
export async function startCouchDb(program: string, accounts: number, cleanups: Cleanups): Promise<Peer> {
  const dir = await createTempDir(cleanups);
  const [port, erlangPort, password] = [await findFreePort(), await findFreePort(), randomId()];
  const settings = `[couchdb]
single_node = true
database_dir = ${dir}
view_index_dir = ${dir}
max_dbs_open = ${accounts + 500}
[smoosh]
state_dir = ${dir}
[cluster]
q = 1
n = 1
[chttpd]
bind_address = 127.0.0.1
port = ${port}
[httpd]
socket_options = [{sndbuf, 262144}, {nodelay, true}]
[chttpd_auth]
timeout = 86400
[log]
level = error
[admins]
admin = ${password}
`;
  const erlangFlags = `-name bench@127.0.0.1 -setcookie ${randomId()} -start_epmd false -erl_epmd_port ${erlangPort}
-kernel inet_dist_use_interface {127,0,0,1} -kernel error_logger silent -sasl sasl_error_logger false
+SDio 16 +Bd -noinput
`;
  await writeFile(join(dir, 'local.ini'), settings);
  await writeFile(join(dir, 'vm.args'), erlangFlags);
  const defaults = join(realpathSync(program), '../../etc/default.ini');
  const child = spawn(program, {
    stdio: 'ignore',
    env: {
      ...process.env,
      COUCHDB_INI_FILES: `${defaults} ${join(dir, 'local.ini')}`,
      COUCHDB_ARGS_FILE: join(dir, 'vm.args'),
    },
  });
  await once(child, 'spawn');
  cleanups.push(() => stopProcess(child));

  const origin = `http://127.0.0.1:${port}`;
  const admin = createJsonClient(origin, { authorization: `Basic ${btoa(`admin:${password}`)}` });
  for (let attempt = 1; !(await admin.send('GET', '/_users').catch(() => undefined)); attempt++) {
    if (attempt === START_ATTEMPTS || child.exitCode !== null) throw new Error(`${program} did not start.`);
    await sleep(100);
  }
  const cookies: string[] = [];
  for (let account = 0; account < accounts; account++) {
    const name = `user${account}`;
    await admin.send('PUT', `/_users/org.couchdb.user:${name}`, { name, password, roles: [], type: 'user' });
    await admin.send('PUT', `/${name}`);
    await admin.send('PUT', `/${name}/_security`, { members: { names: [name] } });
    const body = new URLSearchParams({ name, password });
    const { headers } = await fetch(`${origin}/_session`, { method: 'POST', body });
    cookies.push(headers.getSetCookie()[0]?.split(';')[0] ?? '');
  }
  await admin.disconnect();
  return {
    createDevice(account) {
      const device = createDevice(origin, `/user${account}`, cookies[account] ?? '');
      cleanups.push(device.disconnect);
      return device;
    },
  };
}

function createDevice(origin: string, database: string, cookie: string): Device {
  const http = createJsonClient(origin, { cookie });
  const revisions = new Map<string, string>();
  let cursor = '0';
  let feed: Client | undefined;

  async function pull(): Promise<number> {
    const page = await http.send<{ results: Change[]; last_seq: string; pending: number }>(
      'GET',
      `${database}/_changes?include_docs=true&limit=${PAGE_SIZE}&seq_interval=${PAGE_SIZE}&since=${cursor}`,
    );
    cursor = page.last_seq;
    return page.results.length + (page.pending > 0 ? await pull() : 0);
  }

  return {
    pull,
    async write(records) {
      const docs = records.map(([_id, text]) => ({ _id, _rev: revisions.get(_id), text }));
      type Result = { id: string; rev?: string };
      const results =
        docs.length === 1
          ? [await http.send<Result>('POST', database, docs[0])]
          : await http.send<Result[]>('POST', `${database}/_bulk_docs`, { docs });
      for (const { id, rev } of results) {
        if (!rev) throw new Error(`CouchDB refused ${id}.`);
        revisions.set(id, rev);
      }
    },
    async listen(onText) {
      await pull();
      feed = new Client(origin);
      const path = `${database}/_changes?feed=continuous&include_docs=true&heartbeat=30000&since=${cursor}`;
      const { body } = await feed.request({ method: 'GET', path, headers: { cookie } });
      createInterface(body)
        .on('line', (line) => line && onText((JSON.parse(line) as Change).doc.text))
        // Disconnecting ends the feed with an error.
        .on('error', () => {});
    },
    async disconnect() {
      await Promise.all([feed?.destroy(), http.disconnect()]);
    },
  };
}
