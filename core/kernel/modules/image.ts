/** A function in a module's source. The file's top level is function 0. */
export interface ModuleFunction {
  /** A C identifier. A function without a name gets one from where it stands, such as `demo_init`. */
  readonly name: string;
  readonly line: number;
  readonly lastLine: number;
  readonly parameters: readonly string[];
}

/** A place where module code reports to the tracer: the start of a statement, or the test of a loop. */
export interface Statement {
  readonly line: number;
  /** An index into `ModuleImage.functions`. */
  readonly owner: number;
  /** The function's variables that have a value here, parameters first. */
  readonly variables: readonly string[];
}

/** A compiled module, like a `.ko` file. It holds no state, so it can be loaded into any number of kernels. */
export interface ModuleImage {
  /** The name in `lsmod`: `my-demo.ts` is `my_demo`. */
  readonly name: string;
  /** The name in traces and errors, without folders: `my-demo.ts`. */
  readonly file: string;
  readonly source: string;
  readonly functions: readonly ModuleFunction[];
  readonly statements: readonly Statement[];
  /** Runs the file's top level with new variables. */
  run(hooks: ModuleHooks): void;
}

/** How the console reaches one top-level variable. A constant has no `set`. */
export interface Binding {
  readonly get: () => unknown;
  readonly set?: (value: unknown) => void;
}

export type GuestFunction = (...values: unknown[]) => unknown;

/** A running function that can be suspended. */
export type Coroutine = Generator<unknown, unknown, undefined>;

/** What compiled code calls. The compiler inserts these calls; a module's own text cannot name them. */
export interface ModuleHooks {
  /** One import: the value of `name` in `from`, or all of `from` if `name` is `*`. */
  link(from: string, name: string, line: number): unknown;
  /** Announces the top-level variables and functions, and the exports by their exported names. */
  declare(variables: Record<string, Binding>, exports: Record<string, () => unknown>): void;
  /** A function starts. `values` are its parameters. */
  enter(owner: number, values: unknown[]): void;
  /** A statement is about to run. `values` match `Statement.variables`. */
  at(statement: number, values: unknown[]): void;
  /** A function returns `result`, which is passed through. */
  leave(result?: unknown): unknown;
  /** A `try` starts. Returns what `recover` needs. */
  mark(): unknown;
  /** An exception reached a `try`. Throws it on unless the module may handle it, as it may not a halt or an oops. */
  recover(error: unknown, mark: unknown): void;
  /** Whether the module has been cut short by something that it may not handle, so that `finally` must not run. */
  aborted(): boolean;

  // Only modules that use kernel threads call the rest.

  /** Makes the plain function that stands for a function compiled as a generator. */
  twin(body: (...values: unknown[]) => Coroutine): GuestFunction;
  /** Calls `callee` so that the thread can be suspended inside it. `text` names it in errors. */
  call(text: string, callee: unknown, self: unknown, values: unknown[]): Coroutine;
}
