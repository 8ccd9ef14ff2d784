// prom-client's default metrics are not used, because they sample the event loop on a timer.
import { performance } from 'node:perf_hooks';
import { AggregatorRegistry, Counter, Gauge, Registry } from 'prom-client';
import type { ServerContext } from '../context.ts';
import { UNFINISHED } from '../jobs/runs.ts';
import { askDatabase } from '../probes.ts';
import { BUCKET_SECONDS, getCounters, type RouteCounter } from './counters.ts';

type Sample = [labels: Record<string, string | number>, value: number];

/** Returns this node's metrics in Prometheus's text format. It answers while the database is away too. */
export async function reportMetrics(context: ServerContext): Promise<Response> {
  const { routes, writtenRecords, finishedRuns, countSockets } = getCounters(context);
  const pool = await readPool(context);
  const runs = await askDatabase(countUnfinishedRuns(context));
  const registry = AggregatorRegistry.aggregate([[describeDurations(routes)]]);

  /** As Prometheus has it, the name of a counter ends with `_total`. */
  function add(name: string, help: string, value: number | Sample[]): void {
    const samples: Sample[] = typeof value === 'number' ? [[{}, value]] : value;
    if (samples.length === 0) return;
    const options = { name, help, labelNames: Object.keys(samples[0]?.[0] ?? {}), registers: [registry] };
    const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
    for (const [labels, count] of samples) metric.inc(labels, count);
  }

  const requests = routes.flatMap(({ method, route, statuses }) =>
    [...statuses].map(([status, count]): Sample => [{ method, route, status }, count]),
  );
  add('deskshop_http_requests_total', 'Requests that were answered.', requests);
  add('deskshop_open_sockets', 'Open WebSockets.', countSockets());
  add('deskshop_sync_writes_total', 'Records that were written.', writtenRecords);
  add('deskshop_job_runs_total', "Jobs' runs that ended on this node.", label('status', finishedRuns));
  add('deskshop_unfinished_job_runs', "Jobs' runs on all nodes.", label('status', runs ?? []));
  add('deskshop_database_up', 'Whether the database answers.', runs ? 1 : 0);
  add('deskshop_database_connections', "The pool's connections, and the queries that wait for one.", pool);
  add(
    'deskshop_broker_up',
    "Whether this node receives the others' changes.",
    Number(context.broker.isConnected()),
  );
  add('deskshop_build_info', 'The versions.', [[{ version: DESKSHOP_VERSION, node: process.version }, 1]]);

  const { user, system } = process.cpuUsage();
  const { rss, heapUsed } = process.memoryUsage();
  const activeMs = performance.eventLoopUtilization().active;
  add('process_cpu_seconds_total', 'Processor time.', (user + system) / 1e6);
  add('process_resident_memory_bytes', 'Resident memory.', rss);
  add('process_start_time_seconds', 'When the process started.', Math.round(performance.timeOrigin / 1000));
  add('nodejs_heap_size_used_bytes', "JavaScript's heap.", heapUsed);
  add('nodejs_eventloop_active_seconds_total', 'Time for which the event loop was busy.', activeMs / 1000);

  const headers = { 'Content-Type': Registry.PROMETHEUS_CONTENT_TYPE };
  return new Response(await registry.metrics(), { headers });
}

function label(name: string, counts: Iterable<[string, number]>): Sample[] {
  return [...counts].map(([value, count]) => [{ [name]: value }, count]);
}

/** A `Histogram` takes only single observations, so this is the form in which prom-client takes counted ones. */
function describeDurations(routes: RouteCounter[]): object {
  const name = 'deskshop_http_request_duration_seconds';
  const values = routes.flatMap(({ method, route, buckets, seconds }) => {
    let count = 0;
    const cumulative = BUCKET_SECONDS.map((bound, index) => {
      count += buckets[index] ?? 0;
      const le = bound === Infinity ? '+Inf' : bound;
      return { metricName: `${name}_bucket`, labels: { method, route, le }, value: count };
    });
    return [
      ...cumulative,
      { metricName: `${name}_sum`, labels: { method, route }, value: seconds },
      { metricName: `${name}_count`, labels: { method, route }, value: count },
    ];
  });
  return { name, help: 'Time until a reply was ready.', type: 'histogram', aggregator: 'sum', values };
}

async function readPool({ db, config }: ServerContext): Promise<Sample[]> {
  const pool = config.databaseUrl && (await import('../database/postgres.ts')).getPool(db);
  if (!pool) return [];
  const { totalCount, idleCount: idle, waitingCount: waiting } = pool;
  return label('state', Object.entries({ busy: totalCount - idle, idle, waiting }));
}

async function countUnfinishedRuns({ db }: ServerContext): Promise<[string, number][]> {
  const rows = await db
    .selectFrom('job_runs')
    .select(({ fn }) => ['status', fn.countAll<number>().as('count')])
    .where('status', 'in', UNFINISHED)
    .groupBy('status')
    .execute();
  return UNFINISHED.map((status) => [status, rows.find((row) => row.status === status)?.count ?? 0]);
}
