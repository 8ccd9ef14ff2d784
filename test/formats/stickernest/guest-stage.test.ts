import { afterEach, expect, test, vi } from 'vitest';
import { createStageRule } from '../../../src/formats/stickernest/guest-stage.ts';

afterEach(() => vi.unstubAllGlobals());

test.each([
  ['scale', '2,0,0,2,0,50'],
  ['contain', '2,0,0,2,0,50'],
  ['stretch', '2,0,0,3,0,0'],
  ['crop', '1,0,0,1,0,0'],
])('%s puts a 200×100 page in a 400×300 card', (mode, matrix) => {
  vi.stubGlobal('innerWidth', 400);
  vi.stubGlobal('innerHeight', 300);
  expect(createStageRule({ mode, width: 200, height: 100 })).toContain(`matrix(${matrix})`);
});
