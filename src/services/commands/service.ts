import type { CodeManifest, Command } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { type FormValues, validateForm } from '../../forms/values.ts';
import { requestBundle } from '../helpers/request-bundle.ts';
import { withUserActivation } from '../helpers/user-activation.ts';
import type { Service, ServiceHost } from '../types.ts';
import type { CommandsContract } from './contract.ts';

interface CommandsService extends Service {
  /** Resolves to what the bundle's handler returns. Only the user runs commands, so no frame can call this. */
  run(manifest: CodeManifest, command: Command, args: FormValues): Promise<Json>;
}

const REPLY_TIMEOUT_MS = 30_000;

export default function createCommandsService(host: ServiceHost): CommandsService {
  function startMainView({ slug, id }: CodeManifest): void {
    if (host.callers.peek().some((caller) => caller.slug === slug && !caller.view)) return;
    const cards = host.layout.cards.peek().filter(({ widgetId }) => widgetId === id);
    if (!cards[0]) host.use(slug);
    else if (cards.every(({ paused }) => paused)) host.layout.update(cards[0].id, { paused: undefined });
  }

  return {
    methods: {},
    handlers: {},
    async run(manifest, command, args) {
      const [problem] = validateForm(command.form ?? { fields: [], requirements: [] }, args);
      if (problem) throw new DeskshopError('invalid_arguments', problem.message);
      // The user asked for this, so a widget or app that has no background view is started.
      if (manifest.type !== 'scene' && !manifest.views.some(({ kind }) => kind === 'background'))
        startMainView(manifest);
      return requestBundle(host, manifest, REPLY_TIMEOUT_MS, (frame) =>
        withUserActivation(frame, () =>
          frame.channel<CommandsContract>('commands').request(command.id, args, REPLY_TIMEOUT_MS),
        ),
      );
    },
  };
}
