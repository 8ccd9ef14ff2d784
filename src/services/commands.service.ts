import type { CodeManifest, Command, Json } from '../bundle/bundle.ts';
import { DeskshopError } from '../bundle/errors.ts';
import { formProblems, type Values } from '../bundle/form-values.ts';
import { askBundle } from './ask-bundle.ts';
import { whileInvited } from './attention.ts';
import type { Host, Service } from './service.ts';

interface CommandsService extends Service {
  /** Gives what the bundle's handler returns. Only the user runs commands, so no method leads here. */
  run(manifest: CodeManifest, command: Command, args: Values): Promise<Json>;
}

const ANSWER_TIME = 30_000;

export default function createCommands(host: Host): CommandsService {
  function wake({ slug, id }: CodeManifest): void {
    if (host.callers.peek().some((caller) => caller.slug === slug && !caller.view)) return;
    const cards = host.layout.cards.peek().filter(({ widgetId }) => widgetId === id);
    if (!cards[0]) host.use(slug);
    else if (cards.every(({ paused }) => paused)) host.layout.update(cards[0].id, { paused: undefined });
  }

  return {
    methods: {},
    async run(manifest, command, args) {
      const [problem] = formProblems(command.form ?? { fields: [], requirements: [] }, args);
      if (problem) throw new DeskshopError('invalid_arguments', problem.message);
      // The user asked for this, so a widget or app that has no other way to answer is started.
      if (manifest.type !== 'scene' && !manifest.views.some(({ kind }) => kind === 'background'))
        wake(manifest);
      return askBundle(host, manifest, ANSWER_TIME, (frame) =>
        whileInvited(frame, () => frame.ask(`command:${command.id}`, args, ANSWER_TIME)),
      );
    },
  };
}
