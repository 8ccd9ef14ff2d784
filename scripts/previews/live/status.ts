import { readServices } from '../../../catalog-sources/widgets/status/check.ts';
import { PERIOD_COUNT, PERIOD_MS } from '../../../catalog-sources/widgets/status/history.ts';
import type { LiveSample } from '../live-sample.ts';
import { NOW } from '../samples.ts';

/** `down` lists the half hours in which it was down, counted back from now. */
const SERVICES = [
  { name: 'Photos', ms: 38, down: [] },
  { name: 'Media', ms: 64, down: [19, 20] },
  { name: 'Backups', ms: 12, down: [0, 1, 2] },
  { name: 'Wiki', ms: 121, down: [] },
  { name: 'Router', ms: 4, down: [] },
  { name: 'Blog', ms: 212, down: [9] },
].map((service) => ({ ...service, url: `https://${service.name.toLowerCase()}.example.org/` }));

function listChecks(ms: number, down: number[]) {
  const ages = Array.from({ length: PERIOD_COUNT }, (_, age) => age).filter((age) => age < 27 || age > 33);
  return ages.map((age) => [
    Number(NOW) - age * PERIOD_MS,
    ...(down.includes(age) ? ['down', null] : ['up', ms]),
  ]);
}

export default {
  settings: { services: SERVICES.map(({ name, url }) => ({ name, url })) },
  storage: Object.fromEntries(
    SERVICES.map(({ url, ms, down }) => [
      `history:${readServices([{ url }])[0]?.id}`,
      { version: 1, checks: listChecks(ms, down) },
    ]),
  ),
  replies: Object.fromEntries(
    SERVICES.map(({ url, ms, down }) => [
      url,
      { status: down[0] === 0 ? 502 : 200, headers: { 'Deskshop-Duration': String(ms) } },
    ]),
  ),
} satisfies LiveSample;
