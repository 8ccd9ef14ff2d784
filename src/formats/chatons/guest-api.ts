import type { Json } from '../../common/json.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import type { PageContract } from '../../services/page/contract.ts';
import type { SelfContract } from '../../services/self/contract.ts';
import { toSlug } from '../slug.ts';
import { type Extra, OWN_CALL } from './extra.ts';
import { createDataMethods, type Method } from './guest-data.ts';
import { asEnvelope, type Envelope, requireText, toErrorEnvelope } from './guest-envelope.ts';
import { createEventMethods } from './guest-events.ts';
import { openView } from './guest-links.ts';

type Call = (...args: unknown[]) => Promise<Envelope>;

const CALL_TIMEOUT_MS = 60_000;
const NEEDS_NODE = ['detectExternalCommand', 'openExternalApplication', 'registerExtensionServerFromUi'];

const NO_CHANNELS = 'it has no messaging channels';

function notAvailable(subject: string, reason = ''): Envelope {
  const message = `${subject} is not available in Deskshop${reason && `: ${reason}`}.`;
  return toErrorEnvelope(codedError('not_available', message));
}

/** `window.chatonExtension`, which has only this one function in Chatons too. */
export function createChatonExtension(): object {
  const reportStatus = async (): Promise<Envelope> => notAvailable('channels.reportStatus', NO_CHANNELS);
  return { api: { host: { channels: { reportStatus } } } };
}

function createHostMethods(guest: Guest): Map<unknown, Method> {
  type Params = Record<string, string | undefined>;
  const page = guest.channel<PageContract>('page');
  async function getProject({ projectId }: Params): Promise<Json> {
    const id = requireText('projectId', projectId).trim();
    const project = (await page.call('projects')).find((each) => String(Object(each).id) === id);
    if (project) return project;
    throw codedError('not_found', `This page shares no project "${id}".`);
  }

  return new Map<unknown, Method>([
    [
      'notifications.notify',
      [
        'host.notifications',
        ({ title, body }: Params) => guest.ctx.notify({ title: title || 'Notification', body }),
      ],
    ],
    ['conversations.list', ['host.conversations.read', () => page.call('conversations')]],
    [
      'conversations.getMessages',
      ['host.conversations.read', (params: { conversationId: string }) => page.call('messages', params)],
    ],
    ['projects.list', ['host.projects.read', () => page.call('projects')]],
    ['projects.get', ['host.projects.read', getProject]],
    [
      'open.mainView',
      [undefined, ({ viewId }: Params) => openView(guest, { viewId: requireText('viewId', viewId) })],
    ],
  ]);
}

/** `window.chaton`. The id that each call starts with is ignored: the frame is the extension's identity. */
export function createChaton(guest: Guest, post: (message: unknown) => void): object {
  const { capabilities, handler } = guest.manifest.extra as Extra;

  async function invoke([capability, run]: Method, args: unknown[]): Promise<Envelope> {
    try {
      if (capability && !capabilities.includes(capability)) {
        throw codedError('permission_denied', `The manifest lacks the capability ${capability}.`);
      }
      return { ok: true, data: await run(...(args as never[])) };
    } catch (error) {
      return toErrorEnvelope(error);
    }
  }

  const methods = Object.entries({ ...createDataMethods(guest), ...createEventMethods(guest, post) });
  const plain: Record<string, Call> = Object.fromEntries(
    methods.map(([name, method]): [string, Call] => [name, (_id, ...args) => invoke(method, args)]),
  );
  /**
   * Chatons's guide and Chatons itself disagree on whether these results are wrapped, so the value supports
   * both shapes.
   */
  const withUnwrappedResult =
    (name: string, unwrap: (data: never) => object): Call =>
    async (...args) => {
      const result = await (plain[name] as Call)(...args);
      return result.ok ? Object.assign(unwrap(result.data as never), result) : result;
    };
  const host = createHostMethods(guest);
  const page = guest.channel<PageContract>('page');

  return {
    ...plain,
    extensionQueueConsume: withUnwrappedResult('extensionQueueConsume', (messages: object[]) => [
      ...messages,
    ]),
    extensionEventSubscribe: withUnwrappedResult('extensionEventSubscribe', (data: object) => ({ ...data })),
    async extensionHostCall(_id: unknown, name: unknown, params: unknown): Promise<Envelope> {
      const method = host.get(name);
      if (method) return invoke(method, [params ?? {}]);
      return notAvailable(`The host method ${name}`, String(name).startsWith('channels.') ? NO_CHANNELS : '');
    },
    async extensionCall(
      _id: unknown,
      target: unknown,
      name: string,
      range?: string,
      payload?: unknown,
    ): Promise<Envelope> {
      try {
        const slug = toSlug(requireText('targetExtensionId', target));
        if (slug === guest.manifest.slug && handler) {
          const call = { apiName: requireText('apiName', name), payload };
          return asEnvelope(await guest.ctx.calls.call(slug, OWN_CALL, call, { timeout: CALL_TIMEOUT_MS }));
        }
        if (slug === guest.manifest.slug && !Object.hasOwn(guest.manifest.exposes, name)) {
          return notAvailable(name, 'no page answers it, and its back end needs Node');
        }
        return asEnvelope(
          await guest.ctx.calls.call(slug, name, payload, {
            range: range || undefined,
            timeout: CALL_TIMEOUT_MS,
          }),
        );
      } catch (error) {
        return toErrorEnvelope(error);
      }
    },
    listPiModels: () => page.call('models').then((models) => ({ ok: true, models }), toErrorEnvelope),
    async getInitialState(): Promise<object> {
      const granted = await guest.channel<SelfContract>('self').call('permissions');
      const list = async (name: 'projects' | 'conversations'): Promise<Json> =>
        granted.includes(name) ? page.call(name) : [];
      return { projects: await list('projects'), conversations: await list('conversations') };
    },
    extensionRuntimeHealth: async () => notAvailable('extensionRuntimeHealth'),
    ...Object.fromEntries(NEEDS_NODE.map((name) => [name, async () => notAvailable(name, 'it needs Node')])),
    requirementSheet: Object.fromEntries(
      Object.entries({ confirm: 'confirm', dismiss: 'dismiss', openSettings: 'open-settings' }).map(
        ([name, verb]) => [name, () => parent.postMessage({ type: `chaton:requirement-sheet:${verb}` }, '*')],
      ),
    ),
  };
}
