import type { input, output, ZodMiniType } from 'zod/mini';
import type { Permission } from '../bundle/permissions.ts';

/** Carries a type, and nothing at run time. */
export interface Returns<Result> {
  readonly type?: Result;
}

/** One method of a service, as its `contract.ts` declares it. */
export interface Method {
  /** Checked before the handler runs. */
  args: ZodMiniType;
  /** Checked before the arguments. `null` if any bundle may call it, or if the handler decides. */
  permission: Permission | null;
  /** Left out if it returns nothing. */
  result?: Returns<unknown>;
}

export type Methods = Record<string, Method>;

/** Declares the type of a method's result. */
export function returns<Result>(): Returns<Result> {
  return {};
}

export type MethodResult<M> = M extends { result: Returns<infer Result> } ? Result : undefined;

/** What a handler receives: the arguments after the schema has parsed them. */
export type ParsedArgs<M extends Method> = output<M['args']>;

/** The methods as the frame sees them, for the `methods` of a `Contract`. */
export type Signatures<M extends Methods> = {
  [Name in keyof M]: { args: input<M[Name]['args']>; result: MethodResult<M[Name]> };
};
