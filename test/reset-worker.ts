import { afterAll, vi } from 'vitest';

// This runs before each test file that reuses a worker. The project's modules load again, so their state is new and
// the hooks of a helper register again. Only the process, its globals and the packages are shared.
vi.resetModules();

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
  if (typeof document === 'undefined') return;
  document.head.replaceChildren();
  document.body.replaceChildren();
  localStorage.clear();
  sessionStorage.clear();
});
