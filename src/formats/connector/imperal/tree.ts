// Reads an extension's UI tree. Nothing checks a node's props before they arrive, so any value may have any type.
import { isRecord, type Json } from '../../../common/json.ts';

export type Props = Record<string, Json | undefined>;

export interface UiNode {
  type: string;
  props: Props;
}

export function isNode(value: unknown): value is UiNode {
  return isRecord(value) && typeof value.type === 'string' && isRecord(value.props);
}

export function toText(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export function toNumber(value: unknown, fallback: number): number {
  const number = typeof value === 'string' ? Number.parseFloat(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : fallback;
}

export function toList(value: Json | undefined): Json[] {
  return (Array.isArray(value) ? value : [value ?? null]).filter((item) => item !== null);
}

export function toRecord(value: unknown): Record<string, Json> {
  return isRecord(value) ? (value as Record<string, Json>) : {};
}

export function toRecords(value: Json | undefined): Props[] {
  return toList(value).filter(isRecord).map(toRecord);
}

/** Returns a CSS length. A bare number is in pixels. */
export function toLength(value: unknown): string | undefined {
  const text = toText(value);
  if (/^[1-9][\d.]*$/.test(text)) return `${text}px`;
  return /^[\d.]+(px|r?em|%|vw|vh|ch)$/.test(text) ? text : undefined;
}

/** The prop that holds each kind of field's value, and its value and name if the node gives none. */
const FIELDS: Record<string, [prop: string, empty: Json, name: string]> = {
  Input: ['value', '', 'value'],
  TextArea: ['value', '', 'text'],
  RichEditor: ['content', '', 'content'],
  Select: ['value', '', 'value'],
  RadioGroup: ['value', '', 'value'],
  DatePicker: ['value', '', 'date'],
  Slider: ['value', 50, 'value'],
  Toggle: ['value', false, 'enabled'],
  Checkbox: ['value', false, 'checked'],
  MultiSelect: ['values', [], 'values'],
  TagInput: ['values', [], 'tags'],
  FileUpload: ['files', [], 'files'],
};

export interface FieldInfo {
  key: string;
  name: string;
  /** What the extension says that the field holds. */
  initial: Json;
}

export interface TreeIndex {
  fields: Map<UiNode, FieldInfo>;
  /** Each form's fields, including those in a tab or section that is closed. */
  forms: Map<UiNode, FieldInfo[]>;
}

const isField = (value: unknown): value is UiNode => isNode(value) && Object.hasOwn(FIELDS, value.type);

function findFields(value: unknown): UiNode[] {
  if (isField(value)) return [value];
  if (typeof value !== 'object' || value === null || (isNode(value) && value.type === 'Form')) return [];
  return Object.values(value).flatMap(findFields);
}

/**
 * Gives every field a key that stays the same when the tree is drawn again with other things around it. The key
 * says which record the field is for: by the list item that it is in, and by its form's hidden values.
 */
export function indexTree(root: Json): TreeIndex {
  const index: TreeIndex = { fields: new Map(), forms: new Map() };
  const counts = new Map<string, number>();

  function addField(node: UiNode, scope: string, defaults: Record<string, Json>): FieldInfo {
    const [prop = '', empty = null, defaultName] = FIELDS[node.type] ?? [];
    const name = toText(node.props.param_name ?? defaultName);
    const identity = `${scope}/${node.type}:${name}`;
    const count = counts.get(identity) ?? 0;
    counts.set(identity, count + 1);
    const initial = (Object.hasOwn(defaults, name) ? defaults[name] : null) ?? node.props[prop] ?? empty;
    const field = { key: `${identity}#${count}`, name, initial };
    index.fields.set(node, field);
    return field;
  }

  function visit(value: unknown, scope: string): void {
    if (typeof value !== 'object' || value === null) return;
    if (isField(value)) {
      if (!index.fields.has(value)) addField(value, scope, {});
      return;
    }
    if (isNode(value) && value.type === 'Form') {
      const nodes = findFields(value.props);
      const defaults = toRecord(value.props.defaults);
      const hidden = Object.entries(defaults).filter(
        ([name]) => !nodes.some(({ props }) => props.param_name === name),
      );
      const formScope = `${scope}/${JSON.stringify([value.props.action, hidden])}`;
      index.forms.set(
        value,
        nodes.map((node) => addField(node, formScope, defaults)),
      );
    }
    const inner = isNode(value) && value.type === 'ListItem' ? `${scope}/${toText(value.props.id)}` : scope;
    for (const child of Object.values(value)) visit(child, inner);
  }

  visit(root, '');
  return index;
}
