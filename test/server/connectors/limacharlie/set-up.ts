import { onTestFinished } from 'vitest';
import { startTestServer, type TestServerOptions } from '../../harness.ts';
import { addConnector } from '../helpers.ts';
import { type Handler, SECRET, startStandIn } from './stand-in.ts';

export const SCHEMA = {
  config_schema: {
    fields: {
      api_key: { data_type: 'secret' },
      region: { data_type: 'enum', enum_values: ['eu', 'us'], default_value: 'eu' },
      feeds: {
        data_type: 'object',
        is_list: true,
        object: { fields: { host: { data_type: 'domain' }, token: { data_type: 'secret' } } },
      },
    },
    requirements: [['api_key']],
  },
  request_schema: {
    scan: {
      is_user_facing: true,
      short_description: 'Scans a host.',
      messages: { success: 'Started.' },
      parameters: {
        fields: {
          host: { data_type: 'domain' },
          depth: { data_type: 'integer', default_value: 2, filter: { max: 5 } },
          password: { data_type: 'secret' },
        },
        requirements: [['host']],
      },
    },
    purge_all: { is_user_facing: true },
    step: { is_user_facing: false },
  },
  required_events: [],
};

/** Starts a server that has a stand-in extension as its connector `desk`. */
export async function setUp(
  handlers: Record<string, Handler> = {},
  schema = {},
  options: TestServerOptions = {},
) {
  const extension = await startStandIn({ ...SCHEMA, ...schema }, handlers);
  onTestFinished(extension.close);
  const server = await startTestServer({ allowedOrigins: [extension.url], ...options });
  const settings = { name: 'desk', kind: 'limacharlie', url: extension.url, secret: SECRET };
  const desk = await addConnector(server, settings);
  const scan = (params = {}, caller = {}) => desk.call('scan', { host: 'example.com', ...params }, caller);
  return { extension, server, settings, desk, scan };
}
