import type { Json } from '../common/json.ts';
import type { Form } from '../forms/form.ts';
import type { ConnectorView, Effect } from './connectors.ts';

/** What the slug of a connector's bundle starts with. */
export const CONNECTOR_SLUG_PREFIX = 'connector-';
export const DEFINITION_FILE = 'connector.json';
export const DEFINITION_FORMAT = 1;

/** A function that the user may run. */
export interface ListedFunction {
  name: string;
  title: string;
  description: string;
  effect: Effect;
  form?: Form;
}

/** The manifest of a connector's bundle, which the server writes. */
export interface Definition {
  format: typeof DEFINITION_FORMAT;
  /** The connector's name on the server. */
  name: string;
  kind: string;
  slug: string;
  version: string;
  title: string;
  description: string;
  author: string;
  functions: ListedFunction[];
  views: ConnectorView[];
  viewData: Json;
  network: string[];
}
