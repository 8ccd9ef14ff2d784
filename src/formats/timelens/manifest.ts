import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import { validate } from '../../common/parsing/validate.ts';
import { decodeUtf8, encodeUtf8 } from '../../common/text.ts';
import {
  codeOf,
  describingFields,
  foreignBasics,
  pixels,
  text,
  texts,
  unservedWarnings,
} from '../foreign.ts';
import type { FormatReader } from '../format.ts';
import { declaredFile, ENTRY, manifestFields, peekFields, SCRIPT } from '../manifest-file.ts';
import { sizeLimits } from '../sizes.ts';
import { PERMISSION_FOR, type TheirPermission } from './permissions.ts';

const FILE = 'manifest.json';

export type Extra = { widgetType: string };

const schema = z.object({
  ...describingFields,
  widget_type: z.string().check(z.regex(/^[\w-]+$/, 'must be made of letters, digits, _ and -')),
  entry: z.string(),
  default_size: z.optional(z.object({ width: pixels, height: pixels })),
  permissions: texts,
  capabilities: texts,
  signature: text,
});

/** TimeLens gives these without a permission. Here the user is asked, so they are added for code that uses them. */
const IMPLIED: [RegExp, TheirPermission][] = [
  [/getUsageGoals|getGoalProgress|\bquery\(\s*['"`]goals['"`]/, 'goals:read'],
  [/listFocusSessions|getFocusModeActive|\bquery\(\s*['"`]focus['"`]/, 'focus:read'],
];

/** Git changes line endings, and reading has taken off any byte-order mark. Neither is a change to the code. */
function checkSignature(signature: string, path: string, code: string): void {
  const lines = code.split(/\r?\n/);
  const forms = [code, lines.join('\n'), lines.join('\r\n')].flatMap((form) => [form, `\ufeff${form}`]);
  if (forms.some((form) => bytesToHex(sha256(encodeUtf8(form))) === signature.toLowerCase())) return;
  const message = `${FILE}: "signature" is not the SHA-256 of ${path}. If you changed the file, update the signature.`;
  throw new DeskshopError('sha256_mismatch', message);
}

const reader: FormatReader = {
  detects: (files) => 'widget_type' in peekFields(files, FILE),

  async read(files) {
    const codes = { widget_type: 'invalid_slug', entry: 'invalid_entry' } as const;
    const given = validate(schema, manifestFields(files, FILE), FILE, codes);
    const entry = declaredFile(files, given.entry, { ...ENTRY, ...SCRIPT, field: `${FILE}: "entry"` });
    if (given.signature) checkSignature(given.signature, entry, decodeUtf8(files.get(entry)));

    const code = codeOf(files);
    const implied = IMPLIED.filter(([use]) => use.test(code)).map(([, permission]) => permission);
    const asked = [...new Set([...(given.permissions ?? []), ...(given.capabilities ?? []), ...implied])];
    const isServed = (name: string): name is TheirPermission => Object.hasOwn(PERMISSION_FOR, name);
    const { width, height } = given.default_size ?? {};
    return {
      manifest: {
        ...foreignBasics('timelens', FILE, { ...given, id: given.widget_type }, files),
        type: 'widget',
        entry,
        css: [],
        size: sizeLimits({ defaultWidth: width, defaultHeight: height }, { width: 320, height: 240 }),
        movable: true,
        resizable: true,
        themed: false,
        permissions: asked.filter(isServed).map((name) => PERMISSION_FOR[name]),
        extra: { widgetType: given.widget_type } satisfies Extra,
      },
      files,
      warnings: unservedWarnings(
        FILE,
        asked.filter((name) => !isServed(name)),
      ),
    };
  },
};

export default reader;
