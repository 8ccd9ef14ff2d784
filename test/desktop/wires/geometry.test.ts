import { expect, test } from 'vitest';
import { facingSides, socketSide } from '../../../src/desktop/wires/geometry.ts';

const at = (x, y = 0) => ({ x, y, width: 200, height: 100 });

test.each([
  ['side by side', at(0), at(400), [1, -1]],
  ['the other way round', at(400), at(0), [-1, 1]],
  ['in a column on the right', at(780), at(780, 200), [-1, -1]],
  ['in a column on the left', at(10), at(40, 200), [1, 1]],
])('cards %s are joined where there is room', (_, from, to, sides) => {
  expect(facingSides(from, to, 1000)).toEqual(sides);
});

test('sockets face most of the other cards, or else the open desktop', () => {
  expect(socketSide(at(400), [at(0), at(780), at(780, 200)], 1000)).toBe(1);
  expect([socketSide(at(780), [], 1000), socketSide(at(10), [], 1000)]).toEqual([-1, 1]);
});
