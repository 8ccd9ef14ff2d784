import { expect, test } from 'vitest';
import {
  detectReactUse,
  findExpectedReactVersion,
} from '../../../../src/formats/native/app/react-imports.ts';

test.each([
  ['import{jsx as a}from"react/jsx-runtime"', 'core'],
  ["import 'react'", 'core'],
  ['import React from "react"; const { createRoot } = await import("react-dom/client")', 'renderer'],
  ['Symbol.for("react.element"); import x from "./react.js"; import y from "react-select"', undefined],
])('%s needs %s', (script, needed) => {
  expect(detectReactUse([script])).toBe(needed);
});

test('the version that a bundled renderer demands is found, if it is of React 19', () => {
  const check = (version) => `if(v!=="${version}")throw Error(s(527,v,"${version}"))`;
  expect(findExpectedReactVersion(['', check('19.1.0')])).toBe('19.1.0');
  expect(findExpectedReactVersion([check('20.0.0')])).toBeUndefined();
});
