import type { CodeManifest, Command } from '../../bundle/bundle.ts';
import type { Need } from '../../bundle/permissions.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord, type Json } from '../../common/json.ts';
import { NO_FIELDS } from '../../forms/form.ts';
import { validateForm } from '../../forms/validate.ts';
import { type FormValues, omitUnset } from '../../forms/values.ts';
import { unwrapResult } from '../../protocol/call-result.ts';
import { isPaused } from '../../store/cards.ts';
import type { Card } from '../../store/types.ts';
import { requestBundle } from '../helpers/request-bundle.ts';
import { withUserActivation } from '../helpers/user-activation.ts';
import type { Caller, Service, ServiceHost, ViewTarget } from '../types.ts';
import { type CommandsContract, methods } from './contract.ts';

/** Something that a frame was refused while it ran a command. */
export interface Refusal {
  need: Need;
  /** Aborts when that frame is removed. */
  frameSignal: AbortSignal;
}

type OnRefused = (refusal: Refusal) => void;

interface CommandsService extends Service<typeof methods> {
  /** Resolves to what the bundle's handler returns. Only the user runs commands, so no frame can call this. */
  run(manifest: CodeManifest, command: Command, args: FormValues, onRefused?: OnRefused): Promise<Json>;
}

const REPLY_TIMEOUT_MS = 30_000;
/** A view that confirms by itself must not be able to cover the desktop again and again. */
const MAX_SETUPS = 5;

export default function createCommandsService(host: ServiceHost): CommandsService {
  const confirmedViews = new WeakSet<ViewTarget>();

  function startMainView({ slug, id }: CodeManifest): void {
    const findCard = (): Card | undefined => host.layout.cards.peek().find(({ widgetId }) => widgetId === id);
    const isRunning = host.callers.peek().some((caller) => caller.slug === slug && !caller.view);
    if (!findCard() && (!isRunning || host.layout.wasRemoved(id))) host.use(slug);
    const card = findCard();
    if (card && isPaused(host.layout, id)) host.layout.update(card.id, { paused: undefined });
  }

  function send(
    manifest: CodeManifest,
    command: Command,
    args: FormValues,
    onRefused?: OnRefused,
  ): Promise<Json> {
    const { id, timeoutMs = REPLY_TIMEOUT_MS } = command;
    function request(frame: Caller): Promise<Json> {
      const stop = frame.onOffer((need) => onRefused?.({ need, frameSignal: frame.signal }));
      const channel = frame.channel<CommandsContract>('commands');
      return withUserActivation(frame, () => channel.request(id, args, timeoutMs)).finally(stop);
    }
    // A background view has no Retry button, so running a command stands for one.
    return requestBundle(host, manifest, timeoutMs, request, { retriesHung: true });
  }

  /** Waits until the bundle's fullscreen view has closed, and returns whether it confirmed the setup. */
  async function waitForSetup(slug: string): Promise<boolean> {
    const view = host.fullscreenView.peek();
    if (view?.slug !== slug) return false;
    const stop = await new Promise<() => void>((resolve) => {
      const unsubscribe = host.fullscreenView.subscribe((open) => {
        if (open !== view) resolve(unsubscribe);
      });
    });
    stop();
    return confirmedViews.has(view);
  }

  return {
    methods,
    handlers: {
      confirmSetup({ slug, view }) {
        const open = host.fullscreenView.peek();
        if (open?.slug === slug && open.view === view) confirmedViews.add(open);
      },
    },
    async run(manifest, command, args, onRefused) {
      const [problem] = validateForm(command.form ?? NO_FIELDS, args);
      if (problem) throw new DeskshopError('invalid_arguments', problem.message);
      if (manifest.connector) return runOnConnector(host, manifest, command, args);
      // The user asked for this, so a widget or app is started, unless a background view can answer without it.
      const hasBackground = manifest.views.some(({ kind }) => kind === 'background');
      const isStopped = isPaused(host.layout, manifest.id) || host.layout.wasRemoved(manifest.id);
      if (manifest.type !== 'scene' && (isStopped || !hasBackground)) startMainView(manifest);
      for (let setups = 1; ; setups++) {
        try {
          return await send(manifest, command, args, onRefused);
        } catch (error) {
          const needsSetup = error instanceof DeskshopError && error.code === 'setup_required';
          if (!needsSetup || setups === MAX_SETUPS || !(await waitForSetup(manifest.slug))) throw error;
        }
      }
    },
  };
}

async function runOnConnector(
  host: ServiceHost,
  manifest: CodeManifest,
  { id, form }: Command,
  args: FormValues,
): Promise<Json> {
  const { default: createService, missingGrantError } = await import('../connectors/service.ts');
  const record = host.runnable.peek().find((each) => each.manifest.slug === manifest.slug);
  if (!record?.grants.includes(`connector:${manifest.connector}`)) throw missingGrantError(manifest);
  const result = await host.getService(createService).run(manifest, id, form ? omitUnset(form, args) : {});
  const data = unwrapResult(result);
  const summary = result.ok && result.summary;
  if (!summary || data === null) return data ?? (summary || 'Done.');
  return isRecord(data) && !('summary' in data) ? { summary, ...data } : { summary, result: data };
}
