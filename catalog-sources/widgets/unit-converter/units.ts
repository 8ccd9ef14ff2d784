/** An amount in a kind's base unit is `(amount + shift) * size`. */
type Unit = [size: number, name?: string, shift?: number];

const INCH = 0.0254;
const FOOT = 12 * INCH;
const MILE = 5280 * FOOT;
const POUND = 0.45359237;
const US_GALLON = 3.785411784;

/**
 * A unit has no name here if `Intl` can name it in the user's language.
 * The first two units of a kind are its defaults.
 */
export const KINDS = {
  Length: {
    kilometer: [1000],
    mile: [MILE],
    meter: [1],
    centimeter: [0.01],
    millimeter: [0.001],
    inch: [INCH],
    foot: [FOOT],
    yard: [3 * FOOT],
    'nautical-mile': [1852, 'nautical miles'],
  },
  Weight: {
    kilogram: [1],
    pound: [POUND],
    gram: [0.001],
    ounce: [POUND / 16],
    stone: [POUND * 14],
    tonne: [1000, 'tonnes'],
  },
  Temperature: { celsius: [1], fahrenheit: [5 / 9, undefined, -32], kelvin: [1, 'kelvins', -273.15] },
  Volume: {
    liter: [1],
    'us-gallon': [US_GALLON, 'US gallons'],
    milliliter: [0.001],
    'us-cup': [US_GALLON / 16, 'US cups'],
    'us-fluid-ounce': [US_GALLON / 128, 'US fluid ounces'],
    'us-tablespoon': [US_GALLON / 256, 'US tablespoons'],
    'us-teaspoon': [US_GALLON / 768, 'US teaspoons'],
    'uk-gallon': [4.54609, 'UK gallons'],
    'uk-pint': [4.54609 / 8, 'UK pints'],
  },
  Area: {
    'square-meter': [1, 'square meters'],
    'square-foot': [FOOT ** 2, 'square feet'],
    hectare: [1e4],
    acre: [43_560 * FOOT ** 2],
    'square-kilometer': [1e6, 'square kilometers'],
    'square-mile': [MILE ** 2, 'square miles'],
  },
  Speed: {
    'kilometer-per-hour': [1000],
    'mile-per-hour': [MILE],
    'meter-per-second': [3600],
    knot: [1852, 'knots'],
  },
  Time: { hour: [3600], minute: [60], second: [1], day: [86_400], week: [604_800], year: [365.25 * 86_400] },
  Data: {
    gigabyte: [1e9],
    megabyte: [1e6],
    terabyte: [1e12],
    kilobyte: [1e3],
    byte: [1],
    megabit: [1e6 / 8],
    gibibyte: [2 ** 30, 'gibibytes'],
    mebibyte: [2 ** 20, 'mebibytes'],
  },
} satisfies Record<string, Record<string, Unit>>;

export type Kind = keyof typeof KINDS;

const UNITS: Record<string, Unit> = Object.assign({}, ...Object.values(KINDS));

export const listUnits = (kind: Kind): string[] => Object.keys(KINDS[kind]);

export function convert(amount: number, from: string, to: string): number {
  const [fromSize = 1, , fromShift = 0] = UNITS[from] ?? [];
  const [toSize = 1, , toShift = 0] = UNITS[to] ?? [];
  // Rounding before the shift keeps 0 °F from coming out as 0.000000000000007.
  const scaled = Number((((amount + fromShift) * fromSize) / toSize).toPrecision(14));
  return Number((scaled - toShift).toPrecision(13));
}

export function getUnitName(unit: string): string {
  const name =
    UNITS[unit]?.[1] ??
    new Intl.NumberFormat(undefined, { style: 'unit', unit, unitDisplay: 'long' })
      .formatToParts(100)
      .filter(({ type }) => type === 'unit')
      .map(({ value }) => value)
      .join(' ');
  return name.charAt(0).toLocaleUpperCase() + name.slice(1);
}
