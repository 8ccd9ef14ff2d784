// Imperal extensions: Python code that runs on Imperal's own SDK, in a process of its own.
import { resolve } from 'node:path';
import { DeskshopError } from '../../../common/errors.ts';
import { isRecord } from '../../../common/json.ts';
import type { User } from '../../../protocol/accounts.ts';
import type { CallParams, CallResult } from '../../../protocol/connectors.ts';
import type { ResultData } from '../../../protocol/imperal.ts';
import type { CallContext, CreateConnector, Task } from '../connector.ts';
import { SCHEDULE_PREFIX, toDescription } from './description.ts';
import { announceResult, EVENT_TASK, refreshPanels, showProgress } from './events.ts';
import { install, uninstall, upgrade } from './lifecycle.ts';
import type { HandlerCall } from './protocol.ts';
import { findSdkWarning } from './python.ts';
import { readActionResult } from './results.ts';
import { createScratchHost, type Scope, type Session } from './scope.ts';
import { readSkeleton, refreshSkeleton, SKELETON_PREFIX } from './skeletons.ts';
import { createSupervisor } from './supervisor.ts';
import { serveView, toDrawing } from './views.ts';

const NOBODY: User = { id: '__system__', name: 'Health check', role: 'member' };

const findSkeleton = ({ extension }: Session, name: string) =>
  extension.skeletons.find(({ section }) => SKELETON_PREFIX + section === name);

const createConnector: CreateConnector<'imperal'> = ({ path }, host) => {
  const folder = resolve(path);
  const getRunning = createSupervisor(folder, host);
  const upgrades = new Map<string, Promise<CallResult>>();

  async function openSession({ user, signal }: CallContext, depth = 0): Promise<Session> {
    const { bridge, extension } = await getRunning();
    const userHost = user === NOBODY ? createScratchHost(host.now) : host.forUser(user.id);
    const scope: Scope = { ...userHost, user, extension, depth, progress: { isShown: false } };
    return { ...scope, run: (call) => bridge.run(call, scope, signal) };
  }

  /** Runs `work` once the user's records have been upgraded. Calls that arrive together share one upgrade. */
  async function withSession(
    context: CallContext,
    work: (session: Session) => Promise<CallResult>,
    depth?: number,
  ): Promise<CallResult> {
    const session = await openSession(context, depth);
    const { id } = context.user;
    const upgrading = upgrades.get(id) ?? upgrade(session).finally(() => upgrades.delete(id));
    upgrades.set(id, upgrading);
    const upgraded = await upgrading;
    return upgraded.ok ? work(session) : upgraded;
  }

  async function callFunction(session: Session, name: string, params: CallParams): Promise<CallResult> {
    const skeleton = findSkeleton(session, name);
    if (skeleton) {
      const saved = await readSkeleton(session, skeleton.section);
      if (saved && saved.expiresAt > host.now()) return { ok: true, data: saved.data };
      return refreshSkeleton(session, skeleton, host.now());
    }
    const answer = readActionResult(await session.run({ kind: 'function', name, params }));
    await announceResult(session, name, answer);
    const viewData: ResultData = { ...(await toDrawing(answer.ui)), panels: answer.panels ?? null };
    return { ...answer.result, viewData };
  }

  async function runTask(session: Session, { name, payload }: Task): Promise<CallResult> {
    const skeleton = findSkeleton(session, name);
    if (skeleton) return refreshSkeleton(session, skeleton, host.now());
    let call: HandlerCall = { kind: 'schedule', name: name.slice(SCHEDULE_PREFIX.length), params: {} };
    if (name === EVENT_TASK && isRecord(payload)) {
      const params = {
        event_type: payload.name ?? null,
        data: payload.data ?? {},
        user_id: session.user.id,
        tenant_id: 'default',
        timestamp: new Date(host.now()).toISOString(),
      };
      call = { kind: 'event', name: String(payload.subscription), params };
    }
    const { result, panels } = readActionResult(await session.run(call));
    showProgress(session, null);
    if (result.ok) refreshPanels(session, panels);
    return result;
  }

  return {
    async describe() {
      const { extension } = await getRunning();
      const warning = findSdkWarning(extension.sdkVersion);
      if (warning) host.log(warning);
      if (extension.unserved.length > 0)
        host.log(`Deskshop does not serve this extension's ${extension.unserved.join(', ')}.`);
      return toDescription(extension, folder);
    },
    call: (name, params, context) => withSession(context, (session) => callFunction(session, name, params)),
    serveView: (method, params, context) =>
      withSession(context, (session) => serveView(host, session, { method, params, signal: context.signal })),
    subscribe: async (context) => install(await openSession(context)),
    unsubscribe: async (context) => uninstall(await openSession(context)),
    runTask: (task, context) =>
      withSession(context, (session) => runTask(session, task), Number(Object(task.payload).depth ?? 0)),

    async heartbeat(signal) {
      const session = await openSession({ user: NOBODY, signal });
      if (!session.extension.hasHealthCheck) return;
      const outcome = await session.run({ kind: 'health', name: '', params: {} });
      const value =
        'error' in outcome ? { status: 'unhealthy', message: outcome.error.message } : outcome.value;
      const { status, message, error } = Object(value);
      const reason = String(message || error || 'It gave no reason.');
      if (value === false || status === 'unhealthy' || status === 'error')
        throw new DeskshopError('not_available', `The extension's health check failed. ${reason}`);
      if (status === 'degraded') host.log(`The extension's health check says that it is degraded. ${reason}`);
    },
  };
};

export default createConnector;
