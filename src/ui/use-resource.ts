import { useEffect, useRef, useState } from 'preact/hooks';
import { asDeskshopError, type DeskshopError } from '../common/errors.ts';

export interface Resource<T> {
  /** The latest answer. It stays while a newer one loads, and if that fails. */
  value?: T;
  error?: DeskshopError;
  /** Never rejects: a failure is reported in `error`. */
  reload(): Promise<void>;
}

/** Loads something from the server on mount, and again whenever one of `inputs` changes. */
export function useResource<T>(load: () => Promise<T>, inputs: unknown[] = []): Resource<T> {
  const [state, setState] = useState<Omit<Resource<T>, 'reload'>>({});
  const lastRequest = useRef(0);
  async function reload(): Promise<void> {
    const request = ++lastRequest.current;
    try {
      const value = await load();
      if (request === lastRequest.current) setState({ value });
    } catch (cause) {
      const error = asDeskshopError(cause, 'internal_error');
      if (request === lastRequest.current) setState(({ value }) => ({ value, error }));
    }
  }
  useEffect(() => void reload(), inputs);
  return { ...state, reload };
}
