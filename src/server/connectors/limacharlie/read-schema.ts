import { DeskshopError } from '../../../common/errors.ts';
import { isRecord } from '../../../common/json.ts';
import { toLabel } from '../../../forms/values.ts';
import { type Action, type ExtensionSchema, LAYOUTS, type Tab } from '../../../protocol/limacharlie.ts';
import { guessEffect } from '../results.ts';
import { asList, asNames, asRecord, asText, readObject } from './read-fields.ts';

type Raw = Record<string, unknown>;

const SCHEMA_KEYS = ['config_schema', 'request_schema', 'required_events', 'views'];
const TAB_TITLES: Record<Tab['layout'], string> = {
  config: 'Configuration',
  editor: 'Editor',
  action: 'Actions',
  description: 'About',
  key: 'Key',
};

/** Reads the `data` of the reply to a `schema_request`. */
export function readSchema(data: unknown): ExtensionSchema {
  if (!isRecord(data) || !SCHEMA_KEYS.some((key) => key in data)) {
    const message = 'The reply has no schema. Check that the URL is that of a LimaCharlie extension.';
    throw new DeskshopError('invalid_reply', message);
  }
  const declared = Object.entries(asRecord(data.request_schema)).filter(
    (entry): entry is [string, Raw] => entry[0].trim() !== '' && isRecord(entry[1]),
  );
  const actions = declared.map(([name, raw]) => readAction(name, raw));
  const defaults = declared.flatMap(([name, raw]) => (raw.is_default === true ? name : []));
  const config = readObject(data.config_schema);
  return {
    config,
    actions,
    tabs: readTabs(data, actions, defaults, config.fields.length > 0),
    // Go lists them in random order, which must not look like a new version.
    events: asNames(data.required_events).sort(),
  };
}

function readAction(name: string, raw: Raw): Action {
  const messages = asRecord(raw.messages);
  const descriptions = new Set([asText(raw.short_description), asText(raw.long_description)]);
  return {
    name,
    title: asText(raw.label) || toLabel(name).trim() || name,
    description: [...descriptions].filter(Boolean).join('\n'),
    effect: guessEffect(name),
    isUserFacing: raw.is_user_facing !== false,
    parameters: readObject(raw.parameters),
    response: readObject(raw.response),
    messages: {
      inProgress: asText(messages.in_progress),
      success: asText(messages.success),
      error: asText(messages.error),
    },
  };
}

/** `layout` and `default_action` are not what the frameworks send, but guides to the protocol use them. */
function readTabs(data: Raw, actions: Action[], defaults: string[], hasConfig: boolean): Tab[] {
  const offered = actions.filter(({ isUserFacing }) => isUserFacing).map(({ name }) => name);
  const offeredDefaults = defaults.filter((name) => offered.includes(name));

  function readTab(raw: Raw): Tab {
    const named = asNames(raw.default_requests ?? raw.default_action).filter((name) =>
      actions.some((action) => action.name === name),
    );
    const hasActions = named.length > 0 || offered.length > 0;
    const wanted = LAYOUTS.find(
      (each) => each === (asText(raw.layout_type) || asText(raw.layout)).toLowerCase(),
    );
    const isPossible =
      wanted === 'config' ? hasConfig : (wanted !== 'action' && wanted !== 'editor') || hasActions;
    const automatic = hasActions ? 'action' : hasConfig ? 'config' : 'description';
    const layout = wanted && isPossible ? wanted : automatic;
    const ordered = [...new Set([...offeredDefaults, ...offered])];
    const implied = layout === 'action' ? ordered : layout === 'editor' ? ordered.slice(0, 1) : [];
    return {
      title: asText(raw.name) || TAB_TITLES[layout],
      layout,
      actions: named.length > 0 ? named : implied,
    };
  }

  const views = asList(data.views).filter(isRecord);
  const tabs = (views.length > 0 ? views : [{ ...data, name: '' }]).map(readTab);
  const needsConfigTab = hasConfig && !tabs.some(({ layout }) => layout === 'config');
  return needsConfigTab ? [...tabs, readTab({ layout: 'config' })] : tabs;
}
