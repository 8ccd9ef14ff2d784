import type { Command, Files } from '../../bundle/bundle.ts';
import { findPath, summarizeNames } from '../../bundle/paths.ts';
import type { NamedPermission } from '../../bundle/permissions.ts';
import { DeskshopError, type Notice } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { validate } from '../../common/parsing/validate.ts';
import { decodeUtf8 } from '../../common/text.ts';
import { codeOf, foreignBasics } from '../foreign.ts';
import type { FormatReader } from '../format.ts';
import { manifestBytes, manifestFields, peekFields } from '../manifest-file.ts';
import { type Deeplink, type Extra, SHEET_VIEW } from './extra.ts';
import { type Extension, schema } from './schema.ts';
import { toolForm } from './tool-form.ts';
import { readViews, type Views } from './views.ts';

const OWN_FILE = 'chaton.extension.json';
const API_CALL = 'chaton.extension.apiCall';

/** Each of our permissions, with the capability that needs it, and the code that does where Chatons has none. */
const NEEDS: [NamedPermission, capability?: RegExp, use?: RegExp][] = [
  ['files', /^storage\.files$/],
  ['events', /^events\./],
  ['queue', /^queue\./],
  ['notifications', /^host\.notifications$/],
  ['conversations', /^host\.conversations\.read$/, /getInitialState/],
  ['projects', /^host\.projects\.read$/, /getInitialState/],
  ['models', undefined, /listPiModels/],
  ['calls', undefined, /extensionCall\b/],
  ['installed', undefined, /['"`]extension\.(installed|enabled)['"`]/],
];

/** Chatons tries `manifest.json` first. */
function manifestName(files: Files): string | undefined {
  const { id, kind, capabilities, ui, llm, type } = peekFields(files, 'manifest.json');
  const telling = Array.isArray(capabilities) || isRecord(ui) || isRecord(llm);
  if (id && telling && !type && (kind === undefined || kind === 'channel')) return 'manifest.json';
  return manifestBytes(files, OWN_FILE) && OWN_FILE;
}

/** The parts that Chatons runs in Node or Electron, by name. */
function nodeParts(given: Extension, files: Files, code: string, answersCalls: boolean): string[] {
  const handler = findPath(files, 'handler.js');
  const calls = [...(given.llm?.tools ?? []), ...(given.apis?.exposes ?? [])].map(({ name }) => name);
  const parts = [
    handler,
    given.server && 'server.start',
    given.kind === 'channel' && 'its channel',
    ...Object.keys(given.hooks ?? {}).map((name) => `hooks.${name}`),
    ...['detectExternalCommand', 'openExternalApplication'].filter((name) => code.includes(name)),
    calls.length > 0 && !answersCalls && `the back end of ${summarizeNames([...new Set(calls)], 3)}`,
  ];
  return parts.filter((part) => typeof part === 'string');
}

/** The page or script that answers calls and tools. */
function answeringFile(files: Files, { window, pages }: Views, code: string): string | undefined {
  if (!code.includes(API_CALL)) return undefined;
  const candidates = [window, ...pages].flatMap((page) => page?.entry ?? []);
  if (candidates.length === 0) return findPath(files, 'index.html') ?? findPath(files, 'index.js');
  const listens = (page: string): boolean => {
    const html = decodeUtf8(files.get(page));
    const scripts = [...files].filter(
      ([path]) => /\.m?js$/.test(path) && html.includes(path.replace(/.*\//, '')),
    );
    return [html, ...scripts.map(([, bytes]) => decodeUtf8(bytes))].some((each) => each.includes(API_CALL));
  };
  return candidates.find(listens) ?? candidates[0];
}

function toolsOf({ llm, capabilities }: Extension): Command[] {
  return (capabilities?.includes('llm.tools') ? (llm?.tools ?? []) : []).map(
    ({ name, label, parameters }) => {
      const form = toolForm(parameters);
      return { id: name, title: label ?? name, ...(form && { form }) };
    },
  );
}

const reader: FormatReader = {
  detects: (files) => manifestName(files) !== undefined,

  async read(files) {
    const fileName = manifestName(files) ?? OWN_FILE;
    const given = validate(schema, manifestFields(files, fileName), fileName);
    const { capabilities = [], ui } = given;
    const code = codeOf(files);
    const shown = readViews(given, files, fileName);
    const answering = answeringFile(files, shown, code);
    const needsNode = nodeParts(given, files, code, answering !== undefined).join('; ');
    const entry = shown.window?.entry ?? shown.pages[0]?.entry ?? answering;
    if (!entry) {
      const cause = needsNode ? `all that it has needs Node: ${needsNode}` : `${fileName} declares no view`;
      throw new DeskshopError('not_available', `${given.name} cannot run in a browser: ${cause}.`);
    }
    const message = `These parts need Node, and will not run here: ${needsNode}.`;
    const warnings: Notice[] = needsNode ? [{ code: 'needs_node', message }] : [];

    const actions = (ui?.quickActions ?? []).filter(({ deeplink }) => deeplink);
    const commands = [
      ...(answering ? toolsOf(given) : []),
      ...actions.map(({ id, title }) => ({ id, title })),
    ];
    const exposed = answering ? (given.apis?.exposes ?? []) : [];
    const views = [...shown.views];
    if (commands.length > 0 || exposed.length > 0) {
      const standsIn = (answering ?? entry) === shown.window?.entry;
      views.push({
        name: 'background',
        kind: 'background',
        title: given.name,
        standsIn,
        ...(answering && { entry: answering }),
      });
    }
    if (answering && code.includes('requirementSheet')) {
      views.push({ name: SHEET_VIEW, kind: 'fullscreen', title: `${given.name} setup` });
    }
    const extra: Extra = {
      extensionId: given.id,
      capabilities,
      windowViewId: shown.window?.viewId ?? null,
      barItems: shown.barItems,
      quickActions: Object.fromEntries(actions.map(({ id, deeplink }) => [id, deeplink as Deeplink])),
      ...(needsNode && { nodeWarning: message }),
    };
    const needed = NEEDS.filter(
      ([, capability, use]) => capabilities.some((each) => capability?.test(each)) || use?.test(code),
    );
    const [width, height] = shown.window ? [960, 640] : [420, 260];
    return {
      manifest: {
        ...foreignBasics(
          'chatons',
          fileName,
          { ...given, icon: given.icon ?? ui?.menuItems?.[0]?.icon },
          files,
        ),
        type: 'app',
        entry,
        views,
        commands,
        exposes: Object.fromEntries(exposed.map(({ name, version = '1.0.0' }) => [name, version])),
        permissions: needed.map(([permission]) => permission),
        window: { title: shown.window?.title ?? given.name, width, height, minWidth: 320, minHeight: 200 },
        surfaces: { desktop: shown.window !== undefined, taskbar: false },
        extra,
      },
      files,
      warnings,
    };
  },
};

export default reader;
