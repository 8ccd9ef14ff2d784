import { Command, InvalidArgumentError, Option } from 'commander';
import { BUNDLE_TYPES } from '../bundle/bundle.ts';
import { TEMPLATES } from './starters/templates.ts';

const createPortOption = (first: number) =>
  new Option(
    '--port <n>',
    `the port; 0 picks any free one (default: the first free one from ${first})`,
  ).argParser((text) => {
    if (/^\d{1,5}$/.test(text) && Number(text) < 65536) return Number(text);
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  });

function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 up.');
}

const formatExamples = (...lines: string[]) =>
  `\nExamples:\n${lines.map((line) => `  deskshop ${line}`).join('\n')}`;

/** Every command and flag. A command's code is loaded only when it runs. */
export function createProgram(): Command {
  const program = new Command('deskshop')
    .description('A widget desktop in the browser, and the tools to write and publish its bundles.')
    .version(DESKSHOP_VERSION)
    .showHelpAfterError('Add --help to see how to use it.')
    .addHelpText('after', formatExamples('new my-widget', 'dev my-widget'))
    .addHelpText('after', '\nThe exit code is 0 on success, and 1 on any failure.');

  addDataOptions(program.command('serve', { isDefault: true }))
    .description('serve the desktop, with accounts and sync (the default command)')
    .addOption(createPortOption(4173).env('DESKSHOP_PORT'))
    .addOption(
      new Option(
        '--host <address>',
        'the address to listen on; 0.0.0.0 admits other devices (default: 127.0.0.1)',
      ).env('DESKSHOP_HOST'),
    )
    .addOption(
      new Option('--public-url <url>', 'the address that browsers open, behind a proxy').env(
        'DESKSHOP_PUBLIC_URL',
      ),
    )
    .addOption(
      new Option('--catalog <dir|url>', 'the catalog that the Shop shows, instead of the built-in one').env(
        'DESKSHOP_CATALOG',
      ),
    )
    .addOption(
      new Option(
        '--allow-origin <origin...>',
        'a private address that widgets may read through the server',
      ).env('DESKSHOP_ALLOW_ORIGIN'),
    )
    .option(
      '--allow-programs',
      "let administrators add connectors that run as programs, with the server's rights (env: DESKSHOP_ALLOW_PROGRAMS)",
    )
    .option('--static', 'serve only the files, with no accounts or database (env: DESKSHOP_STATIC)')
    .option('--no-open', "do not open the owner's sign-in link in a browser (env: DESKSHOP_NO_OPEN)")
    .option(
      '--no-owner-link',
      "do not print the owner's sign-in link, which a log would keep (env: DESKSHOP_NO_OWNER_LINK)",
    )
    .addOption(
      new Option('--log-level <level>', 'debug, info, warn, error or silent (default: info)').env(
        'DESKSHOP_LOG_LEVEL',
      ),
    )
    .addHelpText(
      'after',
      formatExamples('serve', 'serve --host 0.0.0.0', 'serve --port 8080 --catalog ./catalog'),
    )
    .allowExcessArguments()
    .action(async (options, { args: [unknownCommand] }: Command) => {
      // Being the default, this command also gets every unknown command name.
      if (unknownCommand) program.error(`error: unknown command '${unknownCommand}'`);
      await (await import('./commands/serve.ts')).serve(options);
    });

  program
    .command('site')
    .description('write the desktop as a static site')
    .argument('<dir>', 'where to write it; a catalog that is already there is kept')
    .addHelpText('after', formatExamples('site public'))
    .action(async (dir) => (await import('./commands/site.ts')).site(dir));

  addAdminCommands(program);
  addAuthorCommands(program);
  addCatalogCommands(program);
  return program;
}

function addAdminCommands(program: Command): void {
  const admin = program
    .command('admin')
    .description("back up or restore a server's data, or let a user back in");
  const load = () => import('./commands/admin.ts');

  addDataOptions(admin.command('backup'))
    .description('write all of the data to one file; the server may be running')
    .argument('<file>', 'a new file')
    .addHelpText('after', formatExamples('admin backup deskshop-backup.sqlite'))
    .action(async (file, options) => (await load()).backup(file, options));

  addDataOptions(admin.command('restore'))
    .description('replace all of the data with a backup; stop the server first')
    .argument('<file>', 'the backup')
    .addHelpText('after', formatExamples('admin restore deskshop-backup.sqlite'))
    .action(async (file, options) => (await load()).restore(file, options));

  addDataOptions(admin.command('reset-password'))
    .description('give a user a new, random password, and print it')
    .argument('[name]', 'the user (default: the owner)')
    .addHelpText('after', formatExamples('admin reset-password ann'))
    .action(async (name, options) => (await load()).resetPassword(name, options));

  addDataOptions(admin.command('pair'))
    .description('print a six-digit code that signs a device in')
    .argument('[name]', 'the user (default: the owner)')
    .addHelpText('after', formatExamples('admin pair', 'admin pair ann'))
    .action(async (name, options) => (await load()).pair(name, options));
}

function addAuthorCommands(program: Command): void {
  program
    .command('new')
    .description('create a bundle in a new folder')
    .argument(
      '<slug>',
      'its name in lower-case letters, digits and hyphens; it may be the last part of a path',
    )
    .addOption(new Option('--type <type>', 'the type of bundle').choices(BUNDLE_TYPES).default('widget'))
    .addOption(
      new Option('--template <template>', 'what a widget or an app is written with')
        .choices(TEMPLATES)
        .default('typescript'),
    )
    .addHelpText(
      'after',
      formatExamples(
        'new tea-timer',
        'new tea-timer --template react',
        'new catalog-sources/scenes/dunes --type scene',
      ),
    )
    .action(async (slug, options) => (await import('./commands/new.ts')).create(slug, options));

  program
    .command('dev')
    .description('run a source folder on the desktop, and reload it on each save')
    .argument('<dir>', 'the source folder')
    .addOption(createPortOption(4273))
    .option('--no-open', 'do not open a browser')
    .addHelpText('after', formatExamples('dev tea-timer'))
    .action(async (dir, options) => (await import('./commands/dev.ts')).dev(dir, options));

  program
    .command('pack')
    .description('compile a source folder into a .wp file')
    .argument('<dir>', 'the source folder')
    .option('-o, --out <file>', 'where to write it (default: <slug>.wp)')
    .addHelpText('after', formatExamples('pack tea-timer', 'pack tea-timer -o out/timer.wp'))
    .action(async (dir, options) => (await import('./commands/pack.ts')).pack(dir, options));

  addRunOptions(program.command('check'))
    .description('validate bundles as the Shop does, and give advice; exits with 1 if any fails')
    .argument('<path...>', 'bundle files, source folders, or folders of either')
    .option('--json', 'print [{path, ok, format, type, slug, name, errors, warnings}]')
    .addHelpText(
      'after',
      formatExamples('check tea-timer', 'check catalog-sources --run --screenshots shots'),
    )
    .action(async (paths, options) => (await import('./commands/check.ts')).check(paths, options));
}

function addCatalogCommands(program: Command): void {
  const catalog = program.command('catalog').description('build, verify and compare catalogs');

  catalog
    .command('build')
    .description('compile a tree of sources into a static catalog')
    .argument('<sources>', 'the folder that holds widgets/, scenes/, apps/, icon-sets/ and cursor-sets/')
    .requiredOption('--out <dir>', 'where to write it; a failed build leaves it as it was')
    .option('--base-url <url>', 'where it will be published; makes its URLs absolute, as ODD needs them')
    .option('--key <file>', 'sign it with this secret key (default: the key in DESKSHOP_SIGNING_KEY)')
    .option('--previous <dir|url>', 'the last publication: keep its versions, and reject changes to them')
    .addOption(new Option('--unsigned', 'do not sign it, even if --previous is signed').conflicts('key'))
    .option('--allow-first', 'continue if nothing is published at --previous yet')
    .option('--same-key', 'fail, instead of warning, if --previous is signed with another key')
    .option(
      '--keep-versions <n>',
      'keep only the newest n versions of each bundle (default: all)',
      parseCount,
    )
    .option('--preview', 'also list sources whose catalog_channel is "preview"')
    .addHelpText(
      'after',
      formatExamples(
        'catalog build catalog-sources --out catalog',
        'catalog build catalog-sources --out catalog --previous catalog --key deskshop.key',
      ),
    )
    .action(async (dir, options) => (await import('./commands/catalog-build.ts')).catalogBuild(dir, options));

  catalog
    .command('verify')
    .description("check a published catalog's signature, rows, bundles and art")
    .argument('<dir|url>', 'the catalog')
    .option('--public-key <key>', 'the key that it must be signed with, in base64')
    .addHelpText('after', formatExamples('catalog verify https://example.com/catalog/v1/'))
    .action(async (location, options) =>
      (await import('./commands/catalog-verify.ts')).catalogVerify(location, options),
    );

  addRunOptions(catalog.command('diff'))
    .description('check the bundles that differ between two catalogs, and report the changes in Markdown')
    .argument('<base>', 'the catalog before: a folder or URL')
    .argument('<head>', 'the catalog after')
    .addHelpText(
      'after',
      formatExamples('catalog diff published proposed --run --screenshots shots > review.md'),
    )
    .action(async (base, head, options) =>
      (await import('./commands/catalog-diff.ts')).catalogDiff(base, head, options),
    );

  program
    .command('keygen')
    .description('make a key pair for signing a catalog, and print the public key')
    .option('-o, --out <file>', 'where to write the secret key', 'deskshop.key')
    .addHelpText('after', formatExamples('keygen', 'keygen -o ~/catalog.key'))
    .action(async (options) => (await import('./commands/keygen.ts')).keygen(options));
}

function addDataOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--data <dir>', "the server's data folder (default: the system's usual place)").env(
        'DESKSHOP_DATA',
      ),
    )
    .addOption(
      new Option('--database <url>', 'a postgres:// URL to use instead of SQLite').env('DESKSHOP_DATABASE'),
    );
}

function addRunOptions(command: Command): Command {
  return command
    .option('--run', 'also run each in Chrome or Chromium (CHROME_PATH), with no network access')
    .option('--screenshots <dir>', 'save a picture of each as <slug>.png; implies --run');
}
