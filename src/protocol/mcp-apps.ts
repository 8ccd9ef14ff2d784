import type { Json } from '../common/json.ts';
import type { Form } from '../forms/form.ts';

/** A tool that has an MCP Apps UI. The `viewData` of an MCP connector is a list of these. */
export interface McpApp {
  /** The tool's name, description and `inputSchema`, as the app is told them. */
  tool: { name: string; [field: string]: Json };
  title: string;
  description: string;
  form?: Form;
  /** True if a new card may run the tool once without being asked to. */
  runsWhenAdded: boolean;
  /** The app's HTML in the bundle. */
  path: string;
  /** The origins that the app has declared, by what it may use them for. */
  origins: { connect: string[]; resource: string[]; frame: string[] };
}
