import { shorten } from '../../../common/shorten.ts';
import { createJobTool, listCommandTools, listConnectorTools, listIntegrationTools } from './outside.ts';
import { toPlainSchema } from './plain-schema.ts';
import { createReadingTools } from './read-records.ts';
import type { Tool, ToolScope } from './tool.ts';
import { createWritingTools } from './write-records.ts';

/** Providers refuse more tools, and longer names and descriptions. */
const MAX_TOOLS = 128;
const MAX_NAME_LENGTH = 60;
const MAX_DESCRIPTION_LENGTH = 1024;

/** Returns the tools of one turn, each with a name of its own, in the form that providers accept. */
export async function listTools(scope: ToolScope): Promise<Tool[]> {
  const tools = [
    ...createReadingTools(scope),
    ...createWritingTools(scope),
    createJobTool(scope),
    ...(await listIntegrationTools(scope)),
    ...(await listConnectorTools(scope)),
    ...listCommandTools(scope),
  ];
  const names = new Set<string>();
  return tools.slice(0, MAX_TOOLS).map((tool, index) => {
    const plain = tool.name.replace(/[^\w-]/g, '_').slice(0, MAX_NAME_LENGTH);
    const name = names.has(plain) ? `${plain}_${index}` : plain;
    names.add(name);
    const description = shorten(tool.description, MAX_DESCRIPTION_LENGTH);
    return { ...tool, name, description, parameters: toPlainSchema(tool.parameters) };
  });
}
