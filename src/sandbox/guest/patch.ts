type Method = (this: never, ...args: never[]) => unknown;

/** Replaces a method with one that `wrap` makes from the original. Does nothing if the browser lacks it. */
export function wrapMethod<Owner extends object, Name extends keyof Owner>(
  owner: Owner | undefined,
  name: Name,
  wrap: (original: Owner[Name]) => (this: Owner, ...args: never[]) => unknown,
): void {
  if (owner?.[name]) owner[name] = wrap(owner[name]) as Owner[Name];
}

/** Makes a method convert one of its arguments first. */
export function mapArgument<Owner extends object>(
  owner: Owner | undefined,
  name: keyof Owner,
  index: number,
  convert: (value: string) => string,
): void {
  wrapMethod(
    owner,
    name,
    (original) =>
      function (...args: unknown[]) {
        return Reflect.apply(original as Method, this, convertAt(args, index, convert));
      },
  );
}

/** Makes a global class convert one of its constructor's arguments first, unless that is binary data. */
export function mapConstructorArgument(
  name: string,
  index: number,
  convert: (value: string) => string,
): void {
  const construct = (target: typeof URL, args: unknown[], subclass: typeof URL): object =>
    Reflect.construct(target, convertAt(args, index, convert), subclass);
  const original = Reflect.get(globalThis, name);
  if (original) Reflect.set(globalThis, name, new Proxy(original, { construct }));
}

function convertAt(args: unknown[], index: number, convert: (value: string) => string): unknown[] {
  const value = args[index];
  const isText = value !== undefined && !(value instanceof ArrayBuffer) && !ArrayBuffer.isView(value);
  return isText ? args.with(index, convert(String(value))) : args;
}

/** Replaces a property's setter, and optionally converts what its getter returns. */
export function wrapProperty<Owner extends object>(
  prototype: Owner,
  name: string,
  onSet: (owner: Owner, value: unknown, set: (value: unknown) => void) => void,
  convert: (value: string) => string = (value) => value,
): void {
  const { get, set } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
  Object.defineProperty(prototype, name, {
    get(): string {
      return convert(get?.call(this));
    },
    set(value: unknown): void {
      onSet(this, value, (converted) => set?.call(this, converted));
    },
  });
}

/**
 * Calls `define` when one of these globals is first read or assigned. It must then set them all. One that has been
 * redefined by then keeps its new definition.
 */
export function defineOnFirstUse(names: string[], define: () => void): void {
  const ownGetters = new Set<unknown>();
  function resolve(): void {
    const redefined: PropertyDescriptorMap = {};
    for (const name of names) {
      const descriptor = Object.getOwnPropertyDescriptor(window, name);
      if (descriptor && !ownGetters.has(descriptor.get)) redefined[name] = descriptor;
      // `define` must not see another script's value, which may be read-only or of any type.
      Reflect.deleteProperty(window, name);
    }
    define();
    Object.defineProperties(window, redefined);
  }
  for (const name of names) {
    function get(): unknown {
      resolve();
      return Reflect.get(window, name);
    }
    ownGetters.add(get);
    Object.defineProperty(window, name, {
      configurable: true,
      enumerable: true,
      get,
      set(value: unknown): void {
        resolve();
        Reflect.set(window, name, value);
      },
    });
  }
}
