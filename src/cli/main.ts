import { Command } from 'commander';
import { messageOf } from '../bundle/errors.ts';
import { serve } from './commands/serve.ts';

const program = new Command('deskshop');
program
  .command('serve', { isDefault: true })
  .option('--port <n>', 'the port; 0 takes any free one', Number)
  .option('--catalog <dir|url>', 'the catalog that the Shop shows')
  .action(serve);

await program.parseAsync().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
