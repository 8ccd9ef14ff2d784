import { about } from './about.ts';
import { accounts } from './accounts/feature.ts';
import { apps } from './apps/feature.ts';
import { assistant } from './assistant/feature.ts';
import { connectors } from './connectors/feature.ts';
import { credentials } from './credentials/feature.ts';
import { data } from './data/feature.ts';
import { accountExport } from './export/feature.ts';
import { extensions } from './extensions/feature.ts';
import type { Feature } from './feature.ts';
import { fetchRelay } from './fetch/feature.ts';
import { files } from './files/feature.ts';
import { history } from './history/feature.ts';
import { jobs } from './jobs/feature.ts';
import { metrics } from './metrics/feature.ts';
import { offers } from './offers/feature.ts';
import { oidc } from './oidc/feature.ts';
import { outbound } from './outbound/feature.ts';
import { probes } from './probes.ts';
import { review } from './review/feature.ts';
import { shares } from './shares/feature.ts';
import { social } from './social/feature.ts';
import { sync } from './sync/feature.ts';
import { threads } from './threads/feature.ts';

/** A feature's tables may refer to those of the features before it. */
export const FEATURES: Feature[] = [
  about,
  probes,
  metrics,
  accounts,
  oidc,
  sync,
  history,
  data,
  accountExport,
  offers,
  outbound,
  credentials,
  fetchRelay,
  connectors,
  files,
  extensions,
  threads,
  apps,
  assistant,
  jobs,
  review,
  social,
  shares,
];
