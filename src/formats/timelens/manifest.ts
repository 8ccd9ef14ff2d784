import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import { validate } from '../../common/parsing/validate.ts';
import { decodeUtf8, encodeUtf8 } from '../../common/text.ts';
import {
  createUnsupportedWarnings,
  descriptionFields,
  joinCode,
  pixels,
  readCommonFields,
  text,
  texts,
} from '../foreign.ts';
import type { FormatReader } from '../format.ts';
import { ENTRY, peekFields, readManifestFields, resolveDeclaredFile, SCRIPT } from '../manifest-file.ts';
import { resolveSizeLimits } from '../sizes.ts';
import { PERMISSION_MAP, type TimeLensPermission } from './permissions.ts';

const FILE = 'manifest.json';

export type Extra = { widgetType: string };

const schema = z.object({
  ...descriptionFields,
  widget_type: z.string().check(z.regex(/^[\w-]+$/, 'must be made of letters, digits, _ and -')),
  entry: z.string(),
  default_size: z.optional(z.object({ width: pixels, height: pixels })),
  permissions: texts,
  capabilities: texts,
  signature: text,
});

/**
 * TimeLens allows these calls without a permission. Deskshop asks the user, so the permission is added if the
 * code uses them.
 */
const IMPLIED: [RegExp, TimeLensPermission][] = [
  [/getUsageGoals|getGoalProgress|\bquery\(\s*['"`]goals['"`]/, 'goals:read'],
  [/listFocusSessions|getFocusModeActive|\bquery\(\s*['"`]focus['"`]/, 'focus:read'],
];

/** Git changes line endings, and reading has removed any byte-order mark. Neither is a change to the code. */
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
    const parsed = validate(schema, readManifestFields(files, FILE), FILE, codes);
    const entry = resolveDeclaredFile(files, parsed.entry, {
      ...ENTRY,
      ...SCRIPT,
      field: `${FILE}: "entry"`,
    });
    if (parsed.signature) checkSignature(parsed.signature, entry, decodeUtf8(files.get(entry)));

    const code = joinCode(files);
    const implied = IMPLIED.filter(([use]) => use.test(code)).map(([, permission]) => permission);
    const requested = [
      ...new Set([...(parsed.permissions ?? []), ...(parsed.capabilities ?? []), ...implied]),
    ];
    const isSupported = (name: string): name is TimeLensPermission => Object.hasOwn(PERMISSION_MAP, name);
    const { width, height } = parsed.default_size ?? {};
    return {
      manifest: {
        ...readCommonFields('timelens', FILE, { ...parsed, id: parsed.widget_type }, files),
        type: 'widget',
        entry,
        css: [],
        size: resolveSizeLimits({ defaultWidth: width, defaultHeight: height }, { width: 320, height: 240 }),
        movable: true,
        resizable: true,
        themed: false,
        permissions: requested.filter(isSupported).map((name) => PERMISSION_MAP[name]),
        extra: { widgetType: parsed.widget_type } satisfies Extra,
      },
      files,
      warnings: createUnsupportedWarnings(
        FILE,
        requested.filter((name) => !isSupported(name)),
      ),
    };
  },
};

export default reader;
