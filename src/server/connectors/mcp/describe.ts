import type { Client, RequestOptions, Tool } from '@modelcontextprotocol/client';
import type { Files } from '../../../bundle/bundle.ts';
import { errorMessage } from '../../../common/errors.ts';
import { formatCount } from '../../../common/format-count.ts';
import type { Json } from '../../../common/json.ts';
import { encodeUtf8 } from '../../../common/text.ts';
import { parseOrigin } from '../../../formats/access.ts';
import { createSchemaForm } from '../../../forms/json-schema.ts';
import { findUnmetRequirements } from '../../../forms/validate.ts';
import { getDefaultValues, toLabel } from '../../../forms/values.ts';
import type { Effect } from '../../../protocol/connectors.ts';
import type { McpApp } from '../../../protocol/mcp-apps.ts';
import type { DescribedFunction, Description } from '../connector.ts';
import { guessEffect } from '../results.ts';

const MAX_NAME_LENGTH = 200;
/** Checking a form takes time that grows with the square of this. */
const MAX_CHECKED_FIELDS = 300;

type Page = Pick<McpApp, 'path' | 'origins'>;
type Log = (text: string) => void;

/** The specification counts a tool with no hints as destructive, which would make most apps ask at every click. */
function readEffect({ name, annotations: { readOnlyHint, destructiveHint } = {} }: Tool): Effect {
  if (readOnlyHint) return 'read';
  if (readOnlyHint === undefined && destructiveHint === undefined) return guessEffect(name);
  return destructiveHint === false ? 'write' : 'destructive';
}

function readVisibility(tool: Tool): DescribedFunction['visibility'] {
  const { visibility } = Object(tool._meta?.ui);
  if (!Array.isArray(visibility)) return undefined;
  if (!visibility.includes('model')) return 'views';
  return visibility.includes('app') ? undefined : 'others';
}

function isCallable({ name, execution, _meta }: Tool, log: Log): boolean {
  const problem =
    name.trim() === '' || name.length > MAX_NAME_LENGTH
      ? `its name must have 1 to ${MAX_NAME_LENGTH} characters`
      : execution?.taskSupport === 'required' && 'it runs only as an MCP task';
  if (problem) log(`The tool "${name.slice(0, MAX_NAME_LENGTH)}" is left out, because ${problem}.`);
  // An empty list of who may call a tool means that nobody may.
  return !problem && Object(_meta?.ui).visibility?.length !== 0;
}

function toFunction(tool: Tool): DescribedFunction {
  return {
    name: tool.name,
    title: tool.title || tool.annotations?.title || toLabel(tool.name),
    description: tool.description ?? '',
    parameters: tool.inputSchema as Json,
    effect: readEffect(tool),
    visibility: readVisibility(tool),
  };
}

function readOrigins(domains: unknown, log: Log): string[] {
  return (Array.isArray(domains) ? domains : []).flatMap((domain) => {
    const text = typeof domain === 'string' ? domain : JSON.stringify(domain);
    const origin = parseOrigin(text);
    if (!origin)
      log(`An app asks to reach ${text}. It is left out, because only whole origins can be granted.`);
    return origin ?? [];
  });
}

/** Adds an app's HTML to the bundle, so that users consent to the code that will run, and it starts offline. */
async function readPage(
  client: Client,
  uri: string,
  files: Files,
  options: RequestOptions,
  log: Log,
): Promise<Page> {
  const { contents } = await client.readResource({ uri }, options);
  const content = contents.find(({ mimeType = 'text/html' }) => /^text\/html\b/.test(mimeType));
  if (!content) throw new Error('It is not HTML.');
  const findListed = async (): Promise<unknown> => {
    const listed = await client.listResources(undefined, options).catch(() => undefined);
    return listed?.resources.find((resource) => resource.uri === uri)?._meta?.ui;
  };
  const csp = Object(Object(content._meta?.ui ?? (await findListed())).csp);
  // Under `.html`, the desktop would take it for one of the card's own pages, and search it at every start.
  const path = `apps/${files.size + 1}.txt`;
  files.set(
    path,
    'text' in content ? encodeUtf8(content.text) : new Uint8Array(Buffer.from(content.blob, 'base64')),
  );
  const origins = {
    connect: readOrigins(csp.connectDomains, log),
    resource: readOrigins(csp.resourceDomains, log),
    frame: readOrigins(csp.frameDomains, log),
  };
  return { path, origins };
}

function toApp(tool: Tool, page: Page): McpApp {
  const { name, title, description, parameters, effect } = toFunction(tool);
  const form = createSchemaForm(parameters);
  const needsArguments =
    form !== undefined &&
    (form.fields.length > MAX_CHECKED_FIELDS ||
      findUnmetRequirements(form, getDefaultValues(form)).length > 0);
  const isHarmless =
    effect === 'read' || (effect === 'write' && tool.annotations?.readOnlyHint === undefined);
  return {
    tool: { name, title, description, inputSchema: parameters },
    title,
    description,
    form,
    runsWhenAdded: isHarmless && !needsArguments,
    ...page,
  };
}

/** Reads a server's tools and their apps. A tool whose app cannot be read is still a function. */
export async function describeServer(
  client: Client,
  name: string,
  options: RequestOptions,
  log: Log,
): Promise<Description> {
  const { tools: listed = [] } = client.getServerCapabilities()?.tools
    ? await client.listTools(undefined, options)
    : {};
  const tools = listed.filter((tool) => isCallable(tool, log));
  const files: Files = new Map();
  const pages = new Map<string, Page | undefined>();
  const apps: McpApp[] = [];
  for (const tool of tools) {
    const uri = Object(tool._meta?.ui).resourceUri ?? tool._meta?.['ui/resourceUri'];
    if (typeof uri !== 'string' || readVisibility(tool) === 'views') continue;
    if (!pages.has(uri)) {
      const reading = readPage(client, uri, files, options, log);
      pages.set(
        uri,
        await reading.catch(
          (error: unknown) => void log(`The app ${uri} cannot be read. ${errorMessage(error)}`),
        ),
      );
    }
    const page = pages.get(uri);
    if (page) apps.push(toApp(tool, page));
  }

  const server = client.getServerVersion();
  const onlyApp = apps.length === 1 ? apps[0] : undefined;
  return {
    title: server?.title || toLabel(name),
    description:
      server?.description ||
      onlyApp?.description ||
      `${formatCount(tools.length, 'tool')} of the MCP server ${server?.name ?? name}.`,
    functions: tools.map(toFunction),
    views: apps.map(({ tool, title }) => ({ name: tool.name, title, kind: 'card' })),
    events: [],
    viewData: JSON.parse(JSON.stringify(apps)),
    files,
    network: [...new Set(apps.flatMap(({ origins }) => Object.values(origins).flat()))],
  };
}
