/** Stable names for what went wrong. The codes for archives and manifests match ODD's. */
export type ErrorCode =
  // Archives
  | 'invalid_extension'
  | 'invalid_zip'
  | 'corrupt_archive'
  | 'encrypted_archive'
  | 'unsupported_compression'
  | 'duplicate_entry'
  | 'too_many_files'
  | 'too_large'
  | 'path_traversal'
  | 'symlink_in_archive'
  | 'forbidden_file_type'
  // Manifests
  | 'missing_manifest'
  | 'invalid_manifest'
  | 'missing_manifest_field'
  | 'invalid_slug'
  | 'invalid_type'
  | 'invalid_entry'
  | 'missing_entry'
  | 'invalid_css'
  | 'missing_css'
  | 'invalid_preview'
  | 'missing_preview'
  | 'missing_wallpaper'
  | 'missing_icon'
  | 'invalid_fallback'
  | 'invalid_accent'
  | 'invalid_effects'
  | 'missing_required_icons'
  | 'invalid_icon_ext'
  | 'invalid_icon_image'
  | 'icon_too_large'
  // Sources and catalogs
  | 'build_failed'
  | 'outside_source'
  | 'version_not_bumped'
  | 'invalid_key'
  | 'invalid_catalog'
  | 'catalog_unreachable'
  | 'catalog_outdated'
  | 'catalog_incompatible'
  | 'catalog_slug_mismatch'
  | 'catalog_type_mismatch'
  | 'catalog_version_mismatch'
  | 'catalog_signature_mismatch'
  | 'catalog_signature_missing'
  | 'download_failed'
  | 'size_mismatch'
  | 'sha256_mismatch'
  | 'revoked'
  // Installing and storing
  | 'slug_exists'
  | 'consent_declined'
  | 'not_installed'
  | 'missing_capability'
  | 'quota_exceeded'
  | 'storage_failed'
  | 'newer_format'
  | 'invalid_backup'
  | 'invalid_workspace'
  // Running
  | 'script_error'
  | 'missing_mount'
  | 'missing_file'
  | 'request_failed'
  | 'blank_card'
  | 'timeout'
  | 'hung'
  | 'flooded'
  | 'navigated'
  | 'permission_denied'
  | 'setup_required'
  | 'invalid_arguments'
  | 'not_found'
  | 'not_available'
  | 'rate_limited'
  // Requests to other sites
  | 'private_address'
  | 'forbidden_address'
  | 'cors_blocked'
  | 'credential_unavailable'
  // Connectors
  | 'confirmation_required'
  | 'invalid_reply'
  // The server
  | 'unauthorized'
  | 'forbidden'
  | 'conflict'
  | 'reply_dropped'
  | 'unsupported_media_type'
  | 'internal_error'
  | 'server_unreachable'
  | 'not_synced';

/** The one error class. Its message says what is wrong, where, and how to fix it. */
export class DeskshopError extends Error {
  override readonly name = 'DeskshopError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A warning: a problem that is worth reporting, but did not stop the work. */
export interface Notice {
  code: string;
  message: string;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** True if the user declined or cancelled the work, which is not a failure to report. */
export function isCancellation(error: unknown): boolean {
  const { code, name } = Object(error) as { code?: unknown; name?: unknown };
  return code === 'consent_declined' || name === 'AbortError';
}

/** Returns a `DeskshopError` unchanged, and wraps anything else in one with the `fallback` code. */
export function asDeskshopError(error: unknown, fallback: ErrorCode): DeskshopError {
  return error instanceof DeskshopError
    ? error
    : new DeskshopError(fallback, errorMessage(error), { cause: error });
}

/** Returns what `run` returns, or `undefined` if it throws. */
export function tryOrUndefined<T>(run: () => T): T | undefined {
  try {
    return run();
  } catch {
    return undefined;
  }
}
