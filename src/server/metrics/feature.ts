import { hashSecret } from '../accounts/secrets.ts';
import type { Feature } from '../feature.ts';

export const metrics: Feature = {
  name: 'metrics',
  addRoutes(api, context) {
    const { metricsToken } = context.config;
    // Hashes are compared, so that the time which that takes says nothing about the token.
    const expected = metricsToken && hashSecret(`Bearer ${metricsToken}`);
    api.route(
      {
        method: 'get',
        path: '/metrics',
        summary: "Read this node's metrics. The token may also be DESKSHOP_METRICS_TOKEN",
        access: 'admin',
        rawResponse: 'text/plain',
        isMonitor: ({ headers }) => hashSecret(headers.authorization ?? '') === expected,
      },
      async () => (await import('./report.ts')).reportMetrics(context),
    );
  },
};
