import { expect, test } from 'vitest';
import { getFacingSides, getSocketSide } from '../../../src/desktop/wires/geometry.ts';

const boxAt = (x, y = 0) => ({ x, y, width: 200, height: 100 });

test.each([
  ['side by side', boxAt(0), boxAt(400), [1, -1]],
  ['the other way round', boxAt(400), boxAt(0), [-1, 1]],
  ['in a column on the right', boxAt(780), boxAt(780, 200), [-1, -1]],
  ['in a column on the left', boxAt(10), boxAt(40, 200), [1, 1]],
])('cards %s are connected on the sides where there is room', (_, from, to, sides) => {
  expect(getFacingSides(from, to, 1000)).toEqual(sides);
});

test('sockets face most of the other cards, or else the open desktop', () => {
  expect(getSocketSide(boxAt(400), [boxAt(0), boxAt(780), boxAt(780, 200)], 1000)).toBe(1);
  expect([getSocketSide(boxAt(780), [], 1000), getSocketSide(boxAt(10), [], 1000)]).toEqual([-1, 1]);
});
