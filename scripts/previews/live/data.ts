import { deriveId } from '../../../catalog-sources/widgets/data/storage.ts';
import type { LiveSample } from '../live-sample.ts';
import { NOW } from '../samples.ts';

const URL = 'https://solar.example.org/api/now';
const FIELD = ['inverter', 'power'];
const WATTS = [180, 260, 520, 610, 940, 1320, 1180, 1640, 2050, 1890, 2380, 2710, 2560, 2940, 3120];
const STEP_MS = 15 * 60_000;

export default {
  settings: { url: URL },
  storage: {
    selection: { version: 1, encoded: encodeURIComponent(JSON.stringify({ kind: 'number', field: FIELD })) },
    format: { version: 1, title: 'Solar roof', unit: 'W' },
    [`history:${deriveId(JSON.stringify([URL, FIELD, false]))}`]: {
      version: 1,
      points: WATTS.map((watts, index) => [Number(NOW) - (WATTS.length - index) * STEP_MS, watts]),
    },
  },
  replies: { [URL]: { body: JSON.stringify({ inverter: { power: 3240, voltage: 231.4 } }) } },
} satisfies LiveSample;
