import type { Command, Files } from '../../bundle/bundle.ts';
import { findPath, summarizeNames } from '../../bundle/paths.ts';
import type { NamedPermission } from '../../bundle/permissions.ts';
import { DeskshopError, type Notice } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { validate } from '../../common/parsing/validate.ts';
import { decodeUtf8 } from '../../common/text.ts';
import { createSchemaForm } from '../../forms/json-schema.ts';
import { joinCode, readCommonFields } from '../foreign.ts';
import type { FormatReader } from '../format.ts';
import { peekFields, readManifestBytes, readManifestFields } from '../manifest-file.ts';
import { type Deeplink, type Extra, HANDLER_TIMEOUTS_MS, OWN_CALL, SHEET_VIEW } from './extra.ts';
import type { HandlerReport } from './handler.ts';
import { type Extension, schema } from './schema.ts';
import { readViews, type Views } from './views.ts';

const OWN_FILE = 'chaton.extension.json';
const API_CALL = 'chaton.extension.apiCall';
/** The handler's own limits end first, and say which step was slow. */
const TOOL_TIMEOUT_MS = HANDLER_TIMEOUTS_MS.load + HANDLER_TIMEOUTS_MS.call + 5000;

/**
 * Each of our permissions, with the Chatons capability that implies it, and a pattern for code that uses it
 * without one.
 */
const PERMISSION_RULES: [NamedPermission, capability?: RegExp, use?: RegExp][] = [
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
function findManifestName(files: Files): string | undefined {
  const { id, kind, capabilities, ui, llm, type } = peekFields(files, 'manifest.json');
  const hasChatonsFields = Array.isArray(capabilities) || isRecord(ui) || isRecord(llm);
  if (id && hasChatonsFields && !type && (kind === undefined || kind === 'channel')) return 'manifest.json';
  return readManifestBytes(files, OWN_FILE) && OWN_FILE;
}

/** The parser is large, so it loads only for an extension that has a handler. */
async function readHandler(files: Files): Promise<HandlerReport | undefined> {
  const path = findPath(files, 'handler.js');
  return path ? (await import('./handler.ts')).inspectHandler(files, path) : undefined;
}

/** Returns the names of the features that Chatons runs in Node or Electron. */
function findNodeFeatures(
  extension: Extension,
  report: HandlerReport | undefined,
  code: string,
  handlesCalls: boolean,
): string[] {
  const calls = [...(extension.llm?.tools ?? []), ...(extension.apis?.exposes ?? [])].map(({ name }) => name);
  const features = [
    report?.status === 'needs_node' && `handler.js, which loads ${report.modules}`,
    extension.server && 'server.start',
    extension.kind === 'channel' && 'its channel',
    ...Object.keys(extension.hooks ?? {}).map((name) => `hooks.${name}`),
    ...['detectExternalCommand', 'openExternalApplication'].filter((name) => code.includes(name)),
    calls.length > 0 &&
      !handlesCalls &&
      !report &&
      `the back end of ${summarizeNames([...new Set(calls)], 3)}`,
  ];
  return features.filter((feature) => typeof feature === 'string');
}

/** Returns the page or script that listens for calls and tools. */
function findListener(files: Files, { window, pages }: Views, code: string): string | undefined {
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

function readTools({ llm, capabilities }: Extension): Command[] {
  return (capabilities?.includes('llm.tools') ? (llm?.tools ?? []) : []).map(
    ({ name, label, parameters }) => {
      const form = createSchemaForm(parameters);
      return { id: name, title: label ?? name, timeoutMs: TOOL_TIMEOUT_MS, ...(form && { form }) };
    },
  );
}

const reader: FormatReader = {
  detects: (files) => findManifestName(files) !== undefined,

  async read(files) {
    const fileName = findManifestName(files) ?? OWN_FILE;
    const extension = validate(schema, readManifestFields(files, fileName), fileName);
    const { capabilities = [], ui } = extension;
    const code = joinCode(files);
    const declaredViews = readViews(extension, files, fileName);
    const report = await readHandler(files);
    const runnable = report?.status === 'runnable' ? report : undefined;
    const handlerFile = runnable?.handler.entry ?? findListener(files, declaredViews, code);
    const needsNode = findNodeFeatures(extension, report, code, handlerFile !== undefined).join('; ');
    const entry = declaredViews.window?.entry ?? declaredViews.pages[0]?.entry ?? handlerFile;
    if (!entry && report?.status === 'broken') throw new DeskshopError('invalid_entry', `${report.message}.`);
    if (!entry) {
      const cause = needsNode ? `all that it has needs Node: ${needsNode}` : `${fileName} declares no view`;
      throw new DeskshopError('not_available', `${extension.name} cannot run in a browser: ${cause}.`);
    }
    const message = `These parts need Node, and will not run here: ${needsNode}.`;
    const warnings: Notice[] = needsNode ? [{ code: 'needs_node', message }] : [];
    warnings.push(...(runnable?.warnings ?? []));
    if (report?.status === 'broken')
      warnings.push({ code: 'invalid_entry', message: `handler.js will not run. ${report.message}.` });

    const actions = (ui?.quickActions ?? []).filter(({ deeplink }) => deeplink);
    const commands = [
      ...(handlerFile ? readTools(extension) : []),
      ...actions.map(({ id, title }) => ({ id, title })),
    ];
    const exposed = handlerFile ? [...(extension.apis?.exposes ?? [])] : [];
    if (runnable) exposed.push({ name: OWN_CALL });
    const views = [...declaredViews.views];
    if (commands.length > 0 || exposed.length > 0) {
      const standsIn = (handlerFile ?? entry) === declaredViews.window?.entry;
      views.push({
        name: 'background',
        kind: 'background',
        title: extension.name,
        standsIn,
        ...(handlerFile && { entry: handlerFile }),
      });
    }
    if (handlerFile && code.includes('requirementSheet')) {
      views.push({ name: SHEET_VIEW, kind: 'fullscreen', title: `${extension.name} setup` });
    }
    const extra: Extra = {
      extensionId: extension.id,
      capabilities,
      windowViewId: declaredViews.window?.viewId ?? null,
      barItems: declaredViews.barItems,
      quickActions: Object.fromEntries(actions.map(({ id, deeplink }) => [id, deeplink as Deeplink])),
      ...(runnable && { handler: runnable.handler }),
      ...(needsNode && { nodeWarning: message }),
    };
    const needed = PERMISSION_RULES.filter(
      ([, capability, use]) => capabilities.some((each) => capability?.test(each)) || use?.test(code),
    );
    const [width, height] = declaredViews.window ? [960, 640] : [420, 260];
    const icon = extension.icon ?? ui?.menuItems?.[0]?.icon;
    const common = readCommonFields('chatons', fileName, { ...extension, icon }, files);
    return {
      manifest: {
        ...common,
        network: [...new Set([...common.network, ...(runnable?.origins ?? [])])],
        type: 'app',
        entry,
        views,
        commands,
        exposes: Object.fromEntries(exposed.map(({ name, version = '1.0.0' }) => [name, version])),
        permissions: needed.map(([permission]) => permission),
        window: {
          title: declaredViews.window?.title ?? extension.name,
          width,
          height,
          minWidth: 320,
          minHeight: 200,
        },
        surfaces: { desktop: declaredViews.window !== undefined, taskbar: false },
        extra,
      },
      files,
      warnings,
    };
  },
};

export default reader;
